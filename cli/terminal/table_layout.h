/* SPDX-License-Identifier: MIT */
/* Saying how a table was understood. */
#ifndef CLI_TERMINAL_TABLE_LAYOUT_H
#define CLI_TERMINAL_TABLE_LAYOUT_H

#include "host/common/util.h"

/* Prints which column was taken for what, from a record such as pubscan_titles_describe() fills. */
bool table_layout_print(const struct pubscan_value *layout, const char *fate_of_others);

/* Prints "PATH: 3 titles, 0 bad rows". Returns the exit status that this deserves. */
int table_layout_conclude(const struct pubscan_event *layout, const char *path, int64_t count,
			  const char *what);

#endif
