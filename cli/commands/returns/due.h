/* SPDX-License-Identifier: MIT */
/* `pubscan returns due`. */
#ifndef CLI_COMMANDS_RETURNS_DUE_H
#define CLI_COMMANDS_RETURNS_DUE_H

#include "request.h"

/* Returns the exit status. */
int due_print(struct returns_request *request);

#endif
