/* SPDX-License-Identifier: MIT */
/* What came in from a supplier, as a draft or as the claim that was sent. */
#ifndef DESK_REPORTS_CLAIM_H
#define DESK_REPORTS_CLAIM_H

#include "desk/returns_note.h"
#include "sheet.h"

extern const struct sheet_column claim_columns[];

/* Fills @event with the lines of one @note, or with NULL of all. Returns their list, or NULL. */
const struct pubscan_value *claim_lines(const struct returns_notes *notes,
					const struct returns_note *note,
					struct pubscan_event *event);

/* People see only the lines at which there is something to do. */
bool claim_is_finding(const struct pubscan_value *line);

/* Gives @visit each sentence that stands below the lines. */
void claim_visit_sums(const struct returns_notes *notes, const struct returns_note *note,
		      void (*visit)(FILE *out, const char *text), FILE *out);

void claim_put_html(FILE *out, const struct returns_notes *notes, const struct returns_note *note);
void claim_write_csv(FILE *out, const struct returns_notes *notes, char delimiter);

#endif
