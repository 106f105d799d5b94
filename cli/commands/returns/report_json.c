// SPDX-License-Identifier: MIT
#include <errno.h>

#include "cli/terminal/print.h"
#include "desk/fields.h"
#include "report.h"

static void print_line(void *event, const struct returns_note *note, const struct tally_line *line)
{
	pubscan_event_clear(event);
	fields_add_line(event, line);
	fields_add_heading(event, &note->heading);
	print_json(stdout, event);
}

int report_json(struct tally *tally, const struct note_request *request)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	if (pubscan_event_new(&event) < 0)
		return sql_fail(&tally->sql, -ENOMEM, "out of memory");
	return note_read_all(tally, request,
			     &(struct note_writer){ .line = print_line, .data = event });
}
