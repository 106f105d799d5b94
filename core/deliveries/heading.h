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

/* Kinds of words, as bits. Those such as "Returns by" stand on delivery notes too. */
enum heading_words {
	WORDS_OF_DELIVERY = 1,
	WORDS_OF_RECALL = 2,
	WORDS_OF_BOTH = 3,
	WORDS_OF_DEADLINE = 4,
};

/* Those that a heading or a file's name has. */
unsigned int heading_words(const char *text);

/* What it suggests that the note is: the first line with such words, where a recall's win. */
enum note_kind heading_kind(const char *text);

/* Whether one @word is among those, or calls it a correction. */
bool heading_is_kind_word(const char *word);

/* From "delivery" or "recall", and back. */
enum note_kind note_kind_parse(const char *word);
const char *note_kind_name(enum note_kind kind);

/* Whether it is called a correction, or a credit note. */
bool heading_corrects(const char *text);
bool heading_credits(const char *text);

/* Whether it has words such as "Return by". */
bool heading_names_deadline(const char *text);

/* The same for the words of a date, which are those from the last date's end to its own. */
bool heading_leads_to_deadline(const char *start, const char *end);

#define HEADING_NEEDS_ORDER (-1)
#define HEADING_NO_DAY (-2)

/* The day after those words, by the @order of dates; 0 if there is none, or one of the above. */
int heading_deadline(const char *text, unsigned int order);

#endif
