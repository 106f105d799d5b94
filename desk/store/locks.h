/* SPDX-License-Identifier: MIT */
/* Numbered locks on a tally's file, by which a desk shows that it is alive. */
#ifndef DESK_STORE_LOCKS_H
#define DESK_STORE_LOCKS_H

#include "host/common/util.h"

/* Each call needs a locks_close(), even if it has returned -1. */
int locks_open(const char *path);

/* Ends the locks of @fd. Call it once SQLite has closed that file. */
void locks_close(int fd);

bool locks_take(int fd, int64_t number);

/* Whether another has it. */
bool locks_is_taken(int fd, int64_t number);

#endif
