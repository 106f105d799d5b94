// SPDX-License-Identifier: MIT
#include "cli/terminal/print.h"
#include "desk/fields.h"
#include "report.h"

void report_json(const struct returns_notes *notes, struct pubscan_event *event)
{
	for (const struct returns_note *note = notes->all; note < notes->all + notes->count;
	     note++) {
		for (size_t i = note->first; i < note->first + note->count; i++) {
			pubscan_event_clear(event);
			fields_add_line(event, notes->lines.all[i]);
			fields_add_heading(event, note);
			print_json(stdout, event);
		}
	}
}
