/* SPDX-License-Identifier: MIT */
/* Lines, notes and shelf items as fields for JSON. Each adds to what is open in @event. */
#ifndef DESK_FIELDS_H
#define DESK_FIELDS_H

#include "returns_note.h"
#include "shelf.h"

/* Only whose it is, and of which issue. */
void fields_add_names(struct pubscan_event *event, const struct tally_line *line);
void fields_add_line(struct pubscan_event *event, const struct tally_line *line);

/* For a line of arrivals. Its `status` says what was found. */
void fields_add_arrival(struct pubscan_event *event, const struct tally_line *line);
const char *fields_finding(const struct tally_line *line);

void fields_add_heading(struct pubscan_event *event, const struct returns_note *note);
void fields_add_summary(struct pubscan_event *event, const struct returns_notes *notes,
			const struct returns_note *note);
void fields_add_totals(struct pubscan_event *event, const struct note_totals *totals,
		       bool is_claim);

void fields_add_shelf_item(struct pubscan_event *event, const struct shelf_item *item);

#endif
