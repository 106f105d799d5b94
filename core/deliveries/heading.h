/* SPDX-License-Identifier: MIT */
/* What the words above a delivery note's rows say of it. */
#ifndef CORE_DELIVERIES_HEADING_H
#define CORE_DELIVERIES_HEADING_H

#include <stdbool.h>

enum note_kind {
	NOTE_KIND_UNKNOWN,
	NOTE_KIND_DELIVERY,
	NOTE_KIND_RECALL,
};

/* What a heading or a file's name says that the note is. */
enum note_kind heading_kind(const char *text);

/* From "delivery" or "recall", and back. */
enum note_kind note_kind_parse(const char *word);
const char *note_kind_name(enum note_kind kind);

/* Whether it is called a correction, or a credit note. */
bool heading_corrects(const char *text);
bool heading_credits(const char *text);

/* Whether it has words such as "Return by". */
bool heading_names_deadline(const char *text);

#define HEADING_NEEDS_ORDER (-1)
#define HEADING_NO_DAY (-2)

/* The day after those words, by the @order of dates; 0 if there is none, or one of the above. */
int heading_deadline(const char *text, unsigned int order);

#endif
