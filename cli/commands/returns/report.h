/* SPDX-License-Identifier: MIT */
/* Returns notes, on standard output. Those that are false have said why. */
#ifndef CLI_COMMANDS_RETURNS_REPORT_H
#define CLI_COMMANDS_RETURNS_REPORT_H

#include "desk/returns_note.h"

void report_heading(const struct returns_note *note);
bool report_table(const struct returns_notes *notes);

/* @event is for scratch. */
void report_json(const struct returns_notes *notes, struct pubscan_event *event);

#endif
