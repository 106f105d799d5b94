/* SPDX-License-Identifier: MIT */
/* What is touched on the page. A touch names its line, and gives a count and not a difference. */
#ifndef DESK_COMMANDS_TOUCH_H
#define DESK_COMMANDS_TOUCH_H

#include "steps.h"

/**
 * struct touch - one of these actions
 * @action: "set" the line's @count; "allow" its copies; "none" is left or came; "undo" that; "name"
 * the copies of the row @bare as of that line, or with "name-all" all that are like them; and
 * "replace" them with the last scan. Each ends the wait for a scan to take back, as does "cancel"
 */
struct touch {
	const char *action;
	struct line_key line;
	int64_t count, bare;
};

/* As desk_take_line(). */
int desk_take_touch(struct desk *desk, const struct touch *touch);

#endif
