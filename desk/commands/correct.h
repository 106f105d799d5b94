/* SPDX-License-Identifier: MIT */
/* The desk's commands that change what has been counted. */
#ifndef DESK_COMMANDS_CORRECT_H
#define DESK_COMMANDS_CORRECT_H

#include "steps.h"

int correct_quantity(struct desk *desk, int64_t row, int quantity);

/* @none_left is what the command before has taken off the shelf list. */
int correct_undo(struct desk *desk, const struct desk_command *command,
		 const struct shelf_marks *none_left);

int correct_redo(struct desk *desk);
int correct_none(struct desk *desk, const struct desk_command *command);
int correct_set(struct desk *desk, const struct desk_command *command);
int correct_allow(struct desk *desk, const struct desk_command *command);
int correct_pick(struct desk *desk, const struct desk_command *command);

#endif
