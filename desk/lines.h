/* SPDX-License-Identifier: MIT */
/* The lines that a tally's open copies come to. They are worked out each time, and never stored. */
#ifndef DESK_LINES_H
#define DESK_LINES_H

#include "core/common/buffer.h"
#include "desk/store/tally.h"
#include "desk/rules/line.h"

/**
 * struct portion - so many @copies of the row @id of `copies` are on @line
 * @issue_day: with @keep_until and @has_successor, as in the table `returned`; 0 for NULL
 */
struct portion {
	const struct tally_line *line;
	int64_t id, copies;
	int day, issue_day, keep_until;
	bool has_successor;
};

/* Starts zeroed, but for the @date on which they would be sent. */
struct tally_lines {
	int date;
	struct tally_line **all;
	size_t count;
	struct portion *portions;
	size_t n_portions;
	struct buffer line_buffer, portion_buffer;
};

void lines_clear(struct tally_lines *lines);

/* Adds a copy of @line. */
int lines_add(struct tally *tally, struct tally_lines *lines, const struct tally_line *line);

/* As a note in the current language has them. */
void lines_sort(struct tally *tally, struct tally_line **lines, size_t count);

/* Makes every line, sorted. @with_not_scanned adds the issues that should have copies, and have
 * none. */
int lines_make_all(struct tally *tally, struct tally_lines *lines, bool with_not_scanned);

/* The same for those with copies, in a transaction of its own. */
int lines_read_open(struct tally *tally, struct tally_lines *lines);

/* Makes those that a scan of @barcode can move. @family may be "". */
int lines_make_some(struct tally *tally, struct tally_lines *lines, const char *barcode,
		    const char *family);

/* Sets each line's change since @before, adding those that have gone. Due lines come first. */
int lines_compare(struct tally *tally, struct tally_lines *lines, const struct tally_lines *before);

#endif
