/* SPDX-License-Identifier: MIT */
/* The steps that the desk's commands are made of. Each tells the listener what it has done. */
#ifndef DESK_COMMANDS_STEPS_H
#define DESK_COMMANDS_STEPS_H

#include "command.h"
#include "desk/line_count.h"
#include "state.h"

#define MOVED(desk) CLEANUP(lines_clear) struct tally_lines moved = { .date = (desk)->options->on }

/* Returns 0. */
PRINTF(3, 4) int step_say(const struct desk *desk, enum desk_voice voice, const char *format, ...);

/* Refuses a count that may be of one @supplier or of another. Returns 0. */
int step_ask_for_supplier(const struct desk *desk, const char *supplier);

/* How much of it a message quotes. */
int step_shown_len(struct words words);

/* Says @otherwise if no line has moved. */
int step_show_change(const struct desk *desk, const struct tally_lines *moved,
		     const char *otherwise);

/* Makes *@event if that is NULL. */
int step_decode(const struct desk *desk, struct words code, struct pubscan_event **event);

/* The row that a line's number or a code stands for, or with neither the last; or else 0. */
int64_t step_find_row(struct desk *desk, struct words code);

struct copy step_copy_of(const struct desk *desk, const struct pubscan_event *scan);
int step_add_copies(struct desk *desk, const struct pubscan_event *scan, struct addition addition);
int step_show_added(struct desk *desk, int64_t row, const struct tally_lines *moved,
		    const struct addition *addition);
int step_add_text(struct desk *desk, const char *code, struct addition addition);

/* Writes what would be counted for a line, and returns whether there is one. Makes *@event. */
int step_copies_of_line(struct desk *desk, struct line_key key, struct pubscan_event **event,
			struct addition *addition);
int step_set_line(struct desk *desk, struct line_key key, int64_t count);

int step_take_back(struct desk *desk, int64_t row, int64_t count, const char *cursor);

#endif
