/* SPDX-License-Identifier: MIT */
/*
 * What systemd keeps for us while no daemon runs: over a crash or a restart, but not over a stop.
 * A scanner's descriptors are named by its id. All other names start with FDSTORE_OTHER.
 */
#ifndef DAEMON_COMMON_FDSTORE_H
#define DAEMON_COMMON_FDSTORE_H

#include "host/common/util.h"

/* No scanner's id has this character. */
#define FDSTORE_OTHER "+"
#define FDSTORE_NAME_SIZE 128

/* Gives systemd copies. The caller keeps its own. */
void fdstore_add(const char *name, const int *fds, size_t count);
void fdstore_remove(const char *name);

/* Returns once systemd has closed what was removed. */
void fdstore_wait(void);

/* A descriptor of the last daemon's with that name, which the caller now owns, or -1. */
int fdstore_take(const char *name);

/* The id of a scanner whose descriptors have not been taken, or NULL. */
const char *fdstore_untaken_scanner(void);

/* Closes and removes all that no one has taken. */
void fdstore_drop_untaken(void);

/* A new, empty file in memory, which is added under @name. */
int fdstore_new_file(const char *name);

/*
 * Maps the last daemon's memory of that name and size, or else new, zeroed memory. NULL if that
 * fails. Put the version of the layout in @name. @inherited may be NULL.
 */
void *fdstore_map(const char *name, size_t size, bool *inherited);

#endif
