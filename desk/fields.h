/* SPDX-License-Identifier: MIT */
/* Lines and shelf items as an event's fields, for JSON. Each adds to what is open in @event. */
#ifndef DESK_FIELDS_H
#define DESK_FIELDS_H

#include "returns_note.h"
#include "shelf.h"

void fields_add_line(struct pubscan_event *event, const struct tally_line *line);
void fields_add_heading(struct pubscan_event *event, const struct note_heading *heading);
void fields_add_shelf_item(struct pubscan_event *event, const struct shelf_item *item);

#endif
