/* SPDX-License-Identifier: MIT */
/* Where `pubscan titles suggest` gets past sales. Each prints the cause of its error. */
#ifndef CLI_COMMANDS_TITLES_HISTORY_SOURCE_H
#define CLI_COMMANDS_TITLES_HISTORY_SOURCE_H

#include "core/history/history.h"

/* A table, or the lines of `monitor --json`. The path "-" is standard input. */
int history_from_file(struct history *history, const struct table_source *source);

/* From the daemon, or from its file if it does not run. */
int history_from_daemon(struct history *history, bool session);

#endif
