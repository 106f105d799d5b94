/* SPDX-License-Identifier: MIT */
/* `pubscan titles check`. */
#ifndef CLI_COMMANDS_TITLES_CHECK_H
#define CLI_COMMANDS_TITLES_CHECK_H

#include "core/table/table.h"

/* @paths are as in list_paths.h. Returns the exit status. */
int check_titles(const char *paths, struct table_source source, bool json);

#endif
