/* SPDX-License-Identifier: MIT */
/* The notes for a spreadsheet. */
#ifndef DESK_RETURNS_NOTE_CSV_H
#define DESK_RETURNS_NOTE_CSV_H

#include "desk/returns_note.h"

/* With ';' as the @delimiter, decimals have a comma. */
void returns_notes_write_csv(FILE *out, const struct returns_notes *notes, char delimiter);

#endif
