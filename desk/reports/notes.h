/* SPDX-License-Identifier: MIT */
/* Returns notes and claims in all their forms. Like GLib, these end the program without memory. */
#ifndef DESK_REPORTS_NOTES_H
#define DESK_REPORTS_NOTES_H

#include "desk/returns_note.h"
#include "sheet.h"

/* The fields of one line of a @note, as in JSON. */
void notes_add_line(struct pubscan_event *event, const struct returns_note *note,
		    const struct tally_line *line);

/* Gives @visit each line, in the order in which people get them. */
void notes_visit_lines(const struct returns_notes *notes, const struct returns_note *note,
		       void (*visit)(void *data, const struct returns_note *note,
				     const struct tally_line *line),
		       void *data);

/* What stands below a @note's heading. */
void notes_write_body(FILE *out, const struct sheet_medium *medium,
		      const struct returns_notes *notes, const struct returns_note *note);

/* As in "Due for credit: 3 copies, 139.27 CZK". */
void notes_write_total(FILE *out, const struct sheet_medium *medium, const char *name,
		       const struct note_totals *totals);

void notes_write_csv(FILE *out, const struct returns_notes *notes, enum tally_side side,
		     char delimiter);
void notes_write_html(FILE *out, const struct returns_notes *notes);

#endif
