/* SPDX-License-Identifier: MIT */
/* `pubscan returns due`. */
#ifndef CLI_COMMANDS_RETURNS_DUE_H
#define CLI_COMMANDS_RETURNS_DUE_H

#include "cli/flags/decode_context.h"

/* Of one @supplier, or of all if that is NULL. Returns the exit status. */
int due_print(struct decode_context *context, const char *supplier);

#endif
