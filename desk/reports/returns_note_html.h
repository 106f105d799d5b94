/* SPDX-License-Identifier: MIT */
/* The notes as one page that needs no other file, and prints on A4. */
#ifndef DESK_RETURNS_NOTE_HTML_H
#define DESK_RETURNS_NOTE_HTML_H

#include "desk/returns_note.h"

void returns_notes_write_html(FILE *out, const struct returns_notes *notes);

#endif
