/* SPDX-License-Identifier: MIT */
/* The notes, on standard output. Each returns how many there were, or a negative errno. */
#ifndef CLI_COMMANDS_RETURNS_REPORT_H
#define CLI_COMMANDS_RETURNS_REPORT_H

#include "desk/returns_note.h"

int report_table(struct tally *tally, const struct note_request *request);
int report_json(struct tally *tally, const struct note_request *request);

/* With ';' as the @delimiter, decimals have a comma. */
int report_csv(struct tally *tally, const struct note_request *request, char delimiter);

#endif
