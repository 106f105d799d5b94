/* SPDX-License-Identifier: MIT */
/* What a desk knows between two scans, and the screen that it speaks to. */
#ifndef DESK_COMMANDS_STATE_H
#define DESK_COMMANDS_STATE_H

#include "desk/rules/judge.h"
#include "desk/listing.h"
#include "desk/shelf.h"

enum desk_voice {
	DESK_NOTICE,
	/* What was asked for was not done. */
	DESK_REFUSAL,
	DESK_QUESTION,
	/* The copy was counted, and there is more to know. */
	DESK_WARNING,
};

/**
 * struct desk_listener - the screen
 * @changed: gets each line that has moved, once that is on the disk. @scan is the event of the
 * copies that were added, or NULL
 * @moved: before that, gets all lines that the change may have touched; may be NULL
 * @listed: gets each line, for `list`; may be NULL
 */
struct desk_listener {
	int (*changed)(void *data, const struct tally_line *line, const struct pubscan_event *scan);
	int (*listed)(void *data, const struct tally_line *line);
	void (*say)(void *data, enum desk_voice voice, const char *text);
	void *data;
	void (*moved)(void *data, const struct tally_lines *lines);
};

/**
 * struct desk - starts zeroed, but for the fields before @next_quantity
 * @options: the lists, and the day for what is typed; borrowed
 * @rules: see struct copy
 * @fixed_day: scans too count as of the day in @options
 * @clock_unset: that day comes from a clock that cannot be right
 * @takes_bare_codes: a line that is only a code is a copy
 * @refuses_bad_codes: what is typed is never counted as unreadable
 * @settles_site: the first copy shows whether it is a library's, as no one can be asked
 * @reach_back: has the lists go back to a day, and is given the @session; may be NULL
 * @next_quantity: what the next scan counts as: 0 for one copy, less to take copies back
 * @last: the row that was counted last since the desk opened, or 0
 * @last_note: the number of the last note at that time
 * @none_left: what the last command has said is gone, for `u`
 * @way_back: the command that `u` stands for after a library's `dismiss` or `end`, or ""
 * @question: the code and the number that the user has been asked about, or ""
 */
struct desk {
	struct tally *tally;
	const struct pubscan_options *options;
	char rules[RULES_SIZE];
	bool fixed_day;
	bool clock_unset;
	bool takes_bare_codes, refuses_bad_codes, settles_site;
	int (*reach_back)(void *session, int day);
	void *session;
	struct desk_listener listener;

	int next_quantity;
	int64_t last, last_note;
	struct shelf_marks none_left;
	char way_back[80];
	struct {
		char code[64];
		char number[3];
		/* The row that has the code already, or 0. */
		int64_t row;
	} question;
};

#endif
