/* SPDX-License-Identifier: MIT */
/* Reading pubscan.conf: its lines and sections. values.c knows what each setting accepts. */
#ifndef HOST_SETTINGS_FILE_H
#define HOST_SETTINGS_FILE_H

#include "settings.h"

/*
 * Reads @path, or SETTINGS_PATH if that is NULL, and only that default may be missing. Every
 * fault goes to @report, and any fault fails the whole file.
 */
int settings_load(struct settings **settings, const char *path, pubscan_problem_fn report,
		  void *data);

#endif
