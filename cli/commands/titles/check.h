/* SPDX-License-Identifier: MIT */
/* `pubscan titles check`. */
#ifndef CLI_COMMANDS_TITLES_CHECK_H
#define CLI_COMMANDS_TITLES_CHECK_H

#include "core/table/table.h"

/* Returns the exit status. */
int check_titles(const struct table_source *source);

#endif
