/* SPDX-License-Identifier: MIT */
/* The paths of several title lists in one text, with a line feed between them. */
#ifndef HOST_SETTINGS_LIST_PATHS_H
#define HOST_SETTINGS_LIST_PATHS_H

#include <limits.h>

#include "settings.h"

#define LIST_PATHS_MAX 16
#define LIST_PATHS_EXPECTED "up to 16 paths, none of them empty or with a line end in it"

/* Such a text, taken apart. */
struct list_paths {
	char text[LIST_PATHS_SIZE];
	const char *each[LIST_PATHS_MAX];
	size_t count;
};

/* @paths starts empty. False if the @path cannot be added. */
bool list_paths_add(char paths[LIST_PATHS_SIZE], const char *path);

/* There is at least one. */
void list_paths_split(struct list_paths *split, const char *paths);

/* Writes the @paths so that they hold from any folder. */
const char *list_paths_in_full(const char *paths, char full[LIST_PATHS_SIZE]);

#endif
