/* SPDX-License-Identifier: MIT */
/* The settings' files as they were read: pubscan.conf, and then its drop-ins. */
#ifndef HOST_SETTINGS_TEXTS_H
#define HOST_SETTINGS_TEXTS_H

#include <limits.h>

#include "core/common/buffer.h"
#include "settings.h"

/**
 * struct settings_texts - starts zeroed
 * @files: each one's path and then its text, both ending in a NUL
 * @error: the first from reading them, or 0. Such a file is left out
 */
struct settings_texts {
	struct buffer files;
	int error;
};

struct settings_text {
	const char *path, *text;
};

/* Writes the path of the folder of drop-ins for the settings at @path. */
const char *settings_drop_ins(const char *path, char folder[PATH_MAX]);

/* Gives @visit each drop-in's path, in the order in which they count. There may be no folder. */
int settings_visit_drop_ins(const char *path, int (*visit)(void *data, const char *path),
			    void *data);

/* For NULL the @path is SETTINGS_PATH, and only that may be missing. Reports every error. */
void settings_texts_read(struct settings_texts *texts, const char *path, pubscan_problem_fn report,
			 void *data);

/* Tells @note of the files among the drop-ins that do nothing: the empty and the misnamed. */
void settings_note_idle_files(const char *path, pubscan_problem_fn note, void *data);

/* Moves @file, which starts zeroed, to the next. False at the end. */
bool settings_texts_next(const struct settings_texts *texts, struct settings_text *file);

/* Of what the files say, wherever they lie. */
u64 settings_texts_hash(const struct settings_texts *texts);

void settings_texts_clear(struct settings_texts *texts);

#endif
