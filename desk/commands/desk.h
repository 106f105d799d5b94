/* SPDX-License-Identifier: MIT */
/* The desk at work, with no screen: scans and typed lines go in, changed lines come out. */
#ifndef DESK_COMMANDS_DESK_H
#define DESK_COMMANDS_DESK_H

#include "state.h"

/* These fail only if the tally does. A scan that the tally has seen is passed over. */
int desk_take_scan(struct desk *desk, const struct pubscan_event *scan);
int desk_take_line(struct desk *desk, const char *text, size_t len);

/* For a code that takes the place of the @row, or of none if that is 0. It may use up a `25*`. */
int64_t desk_take_quantity(struct desk *desk, int64_t row);

/* So that `u` and `c` no longer are about it. */
void desk_forget_last_command(struct desk *desk);

/* Says so if a question or a quantity is left open. */
void desk_drop_pending(struct desk *desk);

#endif
