/* SPDX-License-Identifier: MIT */
/* The lines that a tally's open copies come to, and which pile has how many on each. */
#ifndef DESK_RULES_LINES_H
#define DESK_RULES_LINES_H

#include <glib.h>

#include "line.h"

/* Each element of a GArray of that @type, which may be NULL. */
#define FOR_EACH_IN(type, each, array)                                      \
	for (typeof(type) *(each) = (array) ? (void *)(array)->data : NULL; \
	     (each) && (each) < (typeof(type) *)(array)->data + (array)->len; (each)++)

/**
 * struct portion - so many @copies of a @pile are on @line
 * @last: the pile's last row
 * @issue_day: with @keep_until and @has_successor, as in the table `returned`; 0 for NULL
 * @is_held: the pile names that line already
 */
struct portion {
	struct tally_line *line;
	int64_t pile, last, copies;
	int day, issue_day, keep_until;
	bool has_successor, is_agreed, is_held;
};

/**
 * struct tally_lines - starts zeroed, but for the first two
 * @date: on which they would be sent
 * @today: which that may be after
 * @portions: of struct portion, or NULL
 * @scanned_again: the same for copies that went back on the shelf, and are now on a later pile
 */
struct tally_lines {
	int date, today;
	struct tally_line **all;
	size_t count;
	GArray *portions, *scanned_again;
	GPtrArray *kept;
	GStringChunk *texts;
};

void lines_clear(struct tally_lines *lines);

/* A copy of @text that lasts as long as the @lines. */
const char *lines_text(struct tally_lines *lines, const char *text);

/* Adds a copy of @line. */
struct tally_line *lines_add(struct tally_lines *lines, const struct tally_line *line);

/* The line that is @like this one, of those from the index @first on; or NULL. */
struct tally_line *lines_find(const struct tally_lines *lines, size_t first,
			      const struct tally_line *like);

/* Puts @portion on that line, which is added if there is none. */
struct tally_line *lines_add_portion(struct tally_lines *lines, size_t first,
				     const struct tally_line *like, struct portion portion);

/* Works out each line's `sold` and `credit`, and whether its doubt is about money. */
void lines_finish(struct tally_lines *lines);

/* As a note has them. See line_compare(). */
void lines_sort(struct tally_line **lines, size_t count, bool by_alphabet);

/* Sets each line's change since @before, adding those that have gone. Due lines come first. */
void lines_compare(struct tally_lines *lines, const struct tally_lines *before);

#endif
