/* SPDX-License-Identifier: MIT */
/* Going through the files of a folder. */
#ifndef CORE_COMMON_FOLDER_H
#define CORE_COMMON_FOLDER_H

#include <dirent.h>
#include <limits.h>
#include <stdbool.h>

/* The functions are for scandir(). A folder with more than @max that it @takes is refused. */
struct folder_rules {
	int (*takes)(const struct dirent *entry);
	int (*order)(const struct dirent **one, const struct dirent **other);
	int max;
};

void folder_path(const char *folder, const char *name, char path[PATH_MAX]);
bool folder_exists(const char *path);

/* False for what editors, office programs, downloads and packages leave beside a file. */
bool folder_is_list_name(const char *name);
int folder_takes_lists(const struct dirent *entry);

/* The order of names that is the same in every locale. */
int folder_by_bytes(const struct dirent **one, const struct dirent **other);

/*
 * Gives @visit the path of each file, and of each link that leads nowhere. Its error ends that.
 * Also -E2BIG, or the error from reading the folder.
 */
int folder_visit(const char *folder, const struct folder_rules *rules,
		 int (*visit)(void *data, const char *path), void *data);

#endif
