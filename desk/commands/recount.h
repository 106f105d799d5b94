/* SPDX-License-Identifier: MIT */
/* The desk's commands `set` and `none` for arrivals, where a count may be 0. */
#ifndef DESK_COMMANDS_RECOUNT_H
#define DESK_COMMANDS_RECOUNT_H

#include "steps.h"

int recount(struct desk *desk, const struct desk_command *command);

/* On either side, for a code that is followed by an @ and the start of a supplier's name. */
int recount_supplier(struct desk *desk, const struct desk_command *command);

#endif
