/* SPDX-License-Identifier: MIT */
/* A supplier's note and its faults, as the page gets them. */
#ifndef WEB_OFFICE_NOTE_FIELDS_H
#define WEB_OFFICE_NOTE_FIELDS_H

#include "desk/intake/plain_note.h"
#include "desk/intake/intake.h"

/* Starts zeroed, but for the @event. So many @faults have come for the @path of the last one. */
struct note_fields {
	struct pubscan_event *event;
	char path[PATH_MAX], last_cause[256];
	unsigned int faults;
};

/* Opens the list `problems`, to which the reporter adds the first few of each file, translated. */
struct reporter note_fields_open_faults(struct note_fields *fields, const char *path);

/* Adds a table_glance() as the `file`. @result is what reading it gave. */
void note_fields_add_glance(struct pubscan_event *event, const struct pubscan_event *glance,
			    int result);

/* Adds its summary, its `columns` and its first rows as `items`. It may be an @intake's. */
void note_fields_add(struct pubscan_event *event, const struct delivery_note *note,
		     const char *name, const struct intake *intake);

#endif
