/* SPDX-License-Identifier: MIT */
/* `pubscan returns restore`: a shop from the office's copy. It overwrites nothing of the shop's. */
#ifndef CLI_COMMANDS_RETURNS_RESTORE_H
#define CLI_COMMANDS_RETURNS_RESTORE_H

#include "request.h"

int restore_shop(struct returns_request *request);

#endif
