/* SPDX-License-Identifier: MIT */
/* The notes as one page that needs no other file, and prints on A4. */
#ifndef DESK_RETURNS_NOTE_HTML_H
#define DESK_RETURNS_NOTE_HTML_H

#include "returns_note.h"

/* Returns how many notes there were. */
int note_write_html(FILE *out, struct tally *tally, const struct note_request *request);

#endif
