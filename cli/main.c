// SPDX-License-Identifier: MIT
#include <string.h>

#include "cli/commands/commands.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"

#if WITH_DESK
#define DESK_ONLY(run) (run)
#else
#define DESK_ONLY(run) NULL
#endif

static const struct {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
} commands[] = {
	{ "decode", cmd_decode, "say what a code and its add-on mean" },
	{ "monitor", cmd_monitor, "show each scan as it comes" },
	{ "list", cmd_list, "list the scanners" },
	{ "learn", cmd_learn, "set up a scanner by scanning a magazine" },
	{ "doctor", cmd_doctor, "find problems, and give their remedies" },
	{ "check", cmd_check, "find the faults of settings and lists, before they are used" },
	{ "titles", cmd_titles, "check a title list, or work one out from past sales" },
	{ "deliveries", DESK_ONLY(cmd_deliveries), "add, list and check suppliers' notes" },
	{ "arrivals", DESK_ONLY(cmd_arrivals),
	  "count copies in; claim what is short, or list a library's gaps" },
	{ "returns", DESK_ONLY(cmd_returns), "count unsold copies, and send notes of them" },
	{ "serve", DESK_ONLY(cmd_serve), "give scans and the desk to a browser" },
	{ "simulate", cmd_simulate, "run a command with the daemon and a pretend scanner" },
	{ "encode", cmd_encode, "find the barcode of a serial's issue" },
	{ "label", DESK_ONLY(cmd_label), "draw a barcode with its add-on" },
	{ "record", cmd_record, "write down what a scanner sends" },
	{ "replay", cmd_replay, "decode a recording" },
};

static int help(FILE *out, int status)
{
	fputs("Usage: pubscan COMMAND [OPTION]...\n"
	      "Turns the barcodes of books, newspapers and magazines into identifiers and dates.\n"
	      "\n"
	      "Commands:\n",
	      out);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (commands[i].run)
			fprintf(out, "  %-11s %s\n", commands[i].name, commands[i].summary);
	fputs("\n"
	      "Examples:\n"
	      "  pubscan decode 9780306406157\n"
	      "  pubscan decode --periodicity weekly 9770862592005+51\n"
	      "  pubscan monitor\n"
	      "\n"
	      "'pubscan COMMAND --help' has more, and 'pubscan --version' the version.\n"
	      "Exit status: 0, 1 if an input was invalid, 2 for wrong usage or an unreadable file.\n",
	      out);
	return status;
}

static int run_command(int argc, char **argv)
{
	if (argc < 1)
		return help(stderr, EXIT_USAGE);
	if (strcmp(*argv, "help") == 0 && argc > 1)
		return run_command(2, (char *[]){ argv[1], (char[]){ "--help" }, NULL });
	if (strcmp(*argv, "--help") == 0 || strcmp(*argv, "-h") == 0 || strcmp(*argv, "help") == 0)
		return help(stdout, EXIT_SUCCESS);
	if (strcmp(*argv, "--version") == 0) {
		printf("pubscan %s\nISBN ranges of %s, from the International ISBN Agency\n",
		       VERSION, pubscan_ranges_date(NULL));
		return EXIT_SUCCESS;
	}
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (strcmp(*argv, commands[i].name) != 0)
			continue;
		if (commands[i].run)
			return commands[i].run(argc, argv);
		message_error("'%s' is left out, as this pubscan was built with DESK=no", *argv);
		return EXIT_USAGE;
	}
	message_error("there is no command '%s'; see 'pubscan --help'", *argv);
	return EXIT_USAGE;
}

int main(int argc, char **argv)
{
	int status;

	/* getopt would print the user's text unescaped; message_bad_option() speaks instead. */
	opterr = 0;
	status = run_command(argc - 1, argv + 1);
	return message_flush() ? status : EXIT_USAGE;
}
