// SPDX-License-Identifier: MIT
#include "history_source.h"

#include <errno.h>

#include "client/calls.h"
#include "client/terminal/message.h"
#include "core/common/date_text.h"
#include "core/common/input_file.h"
#include "core/common/text.h"
#include "host/sightings/file.h"
#include "history_json.h"

/* After a byte-order mark and white space, in UTF-8 or UTF-16. */
static bool starts_as_json(int fd)
{
	char start[64];
	ssize_t len = pread(fd, start, sizeof(start), 0), at = 0;

	while (at < len && strchr("\xef\xbb\xbf\xfe\xff \t\r\n", start[at]))
		at++;
	return at < len && start[at] == '{';
}

int history_from_file(struct history *history, const struct table_source *source)
{
	struct table_source named = *source;
	int fd;

	if (strcmp(source->reporter.path, "-") == 0)
		named.reporter.path = "/dev/stdin";
	fd = input_file_open(&named.reporter);
	if (fd < 0 || !starts_as_json(fd))
		return history_read(history, &named, fd);
#if WITH_DESK
	return history_read_json(history, &named.reporter, fd);
#else
	close(fd);
	problem_report(&named.reporter, 0, "give a table, or use another build",
		       "a pubscan that was built with DESK=no reads no JSON");
	return -ENOTSUP;
#endif
}

static int ask_daemon(struct history *history, sd_bus *bus, sd_bus_error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	const char *day, *gtin, *addon;
	u32 count;

	if (sd_bus_call_method(bus, BUS_NAME, BUS_ROOT, BUS_MANAGER, "GetAllSightings", NULL,
			       &reply, NULL) < 0) {
		TRY(sd_bus_call_method(bus, BUS_NAME, BUS_ROOT, BUS_MANAGER, "GetSightings", error,
				       &reply, NULL));
		message_error(
			"what was scanned under a claim is left out; use sudo to have it too");
	}
	TRY(sd_bus_message_enter_container(reply, 'a', "(sssu)"));
	while (TRY(sd_bus_message_read(reply, "(sssu)", &day, &gtin, &addon, &count)))
		TRY(history_add(history, gtin, addon, date_text_day(day), (int)count, NULL));
	return 0;
}

int history_from_daemon(struct history *history, bool session)
{
	CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
	CLEANUP(sd_bus_flush_close_unrefp) sd_bus *bus = NULL;
	int r = session ? sd_bus_open_user(&bus) : sd_bus_open_system(&bus);

	if (r >= 0)
		r = ask_daemon(history, bus, &error);
	if (r >= 0)
		return 0;
	if (bus && !bus_is_not_running(&error))
		return client_complain(r, &error);
	r = sightings_file_read(history, SIGHTINGS_ALL, message_problem, NULL);
	if (r == -ENOENT)
		message_error(
			"pubscand is not running, and has left no record; name a file of past sales");
	return r;
}
