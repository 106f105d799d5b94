/* SPDX-License-Identifier: MIT */
/* The desk's commands for issues that a library does not wait for: dismiss, end and expect. */
#ifndef DESK_COMMANDS_DISMISS_H
#define DESK_COMMANDS_DISMISS_H

#include "steps.h"

int dismiss_take_command(struct desk *desk, const struct desk_command *command);

#endif
