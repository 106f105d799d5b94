/* SPDX-License-Identifier: MIT */
/* The lines and sections of the settings. values.c knows what each setting accepts. */
#ifndef HOST_SETTINGS_FILE_H
#define HOST_SETTINGS_FILE_H

#include "remarks.h"
#include "texts.h"

/*
 * Makes *@settings of all that can be used, and fails only for lack of memory. What may be a later
 * version's setting is reported and left out. Any other fault makes them `is_partial`.
 */
int settings_parse(struct settings **settings, const struct settings_texts *texts,
		   const struct settings_reporter *reporter);

/* For `check` and `doctor`: reads the @texts first, and also notes the files that do nothing. */
int settings_examine(struct settings **settings, struct settings_texts *texts, const char *path,
		     const struct settings_reporter *reporter);

/* Reads the files as settings_texts_read() does, and fails if they would be partial. */
int settings_load(struct settings **settings, const char *path, pubscan_problem_fn report,
		  void *data);

#endif
