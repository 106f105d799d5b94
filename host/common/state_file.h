/* SPDX-License-Identifier: MIT */
/* The daemon's files that outlast a reboot. */
#ifndef HOST_COMMON_STATE_FILE_H
#define HOST_COMMON_STATE_FILE_H

#include <limits.h>

#include "util.h"

/* Writes the path of the file @name. False without $STATE_DIRECTORY: none is written then. */
bool state_file_path(char path[PATH_MAX], const char *name);

/* Has @write make the file anew, so that a power cut leaves either the old one or the new one. */
int file_replace(const char *path, mode_t mode, void (*write)(FILE *out, void *data), void *data);

/* The same for the file @name. Does nothing without $STATE_DIRECTORY. */
int state_file_replace(const char *name, mode_t mode, void (*write)(FILE *out, void *data),
		       void *data);

#endif
