/* SPDX-License-Identifier: MIT */
/* systemd's copies of our descriptors, which keep capture going while no daemon runs. */
#ifndef DAEMON_SCANNER_FDSTORE_H
#define DAEMON_SCANNER_FDSTORE_H

#include "daemon/reader/reader.h"

void fdstore_add(const char *id, struct reader_fds fds);

/* Returns once systemd has closed its copies. */
void fdstore_remove(const char *id);

/* A new file in memory, for when /run is full. systemd keeps it until the service is stopped. */
int fdstore_new_memory(const char *name);

/* That file of the last daemon, or -1. Call it before fdstore_inherit(). */
int fdstore_find_memory(const char *name);

/* Calls @take with each scanner's descriptors from the last daemon, those of @first first. */
void fdstore_inherit(const char *first,
		     void (*take)(void *data, const char *id, struct reader_fds fds), void *data);

#endif
