/* SPDX-License-Identifier: MIT */
/* Returns notes, on standard output. Those that are false have said why. */
#ifndef CLI_COMMANDS_RETURNS_REPORT_H
#define CLI_COMMANDS_RETURNS_REPORT_H

#include "desk/returns_note.h"

bool report_table(const struct returns_notes *notes);

/* @event is for scratch. */
void report_json(const struct returns_notes *notes, struct pubscan_event *event);

/* As in "65.00 CZK, 9.99 PLN". To be freed; NULL without memory. */
char *report_credits(const struct note_totals *totals);

#endif
