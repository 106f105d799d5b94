/* SPDX-License-Identifier: MIT */
/* `pubscan titles suggest`. */
#ifndef CLI_COMMANDS_TITLES_SUGGEST_H
#define CLI_COMMANDS_TITLES_SUGGEST_H

#include "core/history/history.h"

/* Prints the title list, and to standard error how much it covers. @profile may be NULL. */
int suggest_titles(struct history *history, const struct profile *profile);

#endif
