/* SPDX-License-Identifier: MIT */
/* Past sales from the lines of `pubscan monitor --json`. It is not built with DESK=no. */
#ifndef CLI_COMMANDS_TITLES_HISTORY_JSON_H
#define CLI_COMMANDS_TITLES_HISTORY_JSON_H

#include "core/history/history.h"

/* Takes over @fd. */
int history_read_json(struct history *history, const struct reporter *reporter, int fd);

#endif
