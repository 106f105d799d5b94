// SPDX-License-Identifier: MIT
#include <getopt.h>

#include "cli/terminal/columns.h"
#include "cli/terminal/print.h"
#include "client/calls.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "host/event/field.h"
#include "commands.h"

static int help(void)
{
	puts("Usage: pubscan list [OPTION]...\n"
	     "Lists the scanners that the daemon has.\n"
	     "\n"
	     "  --json           each scanner's D-Bus properties, one JSON object a line\n" CLIENT_SESSION_HELP
	     "\n"
	     "Example:\n"
	     "  pubscan list");
	return EXIT_SUCCESS;
}

static void put_json(void *data, const struct pubscan_event *scanner)
{
	(void)data;
	print_json_with_flags(stdout, scanner,
			      (const char *[]){ "CanBeep", "Enabled", "Claimed", NULL });
}

static void add_row(void *data, const struct pubscan_event *scanner)
{
	struct columns *table = data;
	char state[64];

	if (!table->n_cells)
		columns_add_row(table,
				(const char *[]){ "ID", "TRANSPORT", "BACK END", "STATE", "NAME" });
	snprintf(state, sizeof(state), "%s%s%s", field_text(scanner, "State"),
		 field_number(scanner, "Claimed") ? ", claimed" : "",
		 field_number(scanner, "Enabled") ? "" : ", disabled");
	columns_add_row(table, (const char *[]){ field_text(scanner, "Id"),
						 field_text(scanner, "Transport"),
						 field_text(scanner, "Backend"), state,
						 field_text(scanner, "Name") });
}

static int list_scanners(bool session, bool json)
{
	CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
	CLEANUP(sd_bus_flush_close_unrefp) sd_bus *bus = NULL;
	struct columns table = { .align = "lllll" };
	int r;

	if (client_open(&bus, session) < 0)
		return EXIT_USAGE;
	r = client_scanners(bus, json ? put_json : add_row, &table, &error);
	if (r < 0)
		client_complain(r, &error);
	else if (!json && !table.n_cells)
		puts("No scanner. If one is plugged in, 'sudo pubscan learn' sets it up.");
	return columns_print(&table) && r >= 0 ? EXIT_SUCCESS : EXIT_USAGE;
}

int cmd_list(int argc, char **argv)
{
	static const struct option options[] = {
		{ "json", no_argument, NULL, 'j' },
		{ "session", no_argument, NULL, 'u' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	bool json = false, session = false;
	int option;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (option != 'j' && option != 'u')
			return option == 'h' ? help() : message_bad_option(option, argv);
		json |= option == 'j';
		session |= option == 'u';
	}
	return optind < argc ? message_extra_argument(argv) : list_scanners(session, json);
}
