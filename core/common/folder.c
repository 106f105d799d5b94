// SPDX-License-Identifier: MIT
#include "folder.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "text.h"

void folder_path(const char *folder, const char *name, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, "%s%s%s", folder,
		 *folder && folder[strlen(folder) - 1] == '/' ? "" : "/", name);
}

bool folder_exists(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool folder_is_list_name(const char *name)
{
	const char *ending = strrchr(name, '.') ?: "";

	return !strchr(".~", *name) && name[strlen(name) - 1] != '~' &&
	       !(*ending && text_word_in(ending + 1, "tmp part crdownload swp bak restored"));
}

int folder_takes_lists(const struct dirent *entry)
{
	return folder_is_list_name(entry->d_name);
}

int folder_by_bytes(const struct dirent **one, const struct dirent **other)
{
	return strcmp((*one)->d_name, (*other)->d_name);
}

static bool is_for_reading(const struct dirent *entry, const char *path)
{
	struct stat status;

	return entry->d_type == DT_REG || stat(path, &status) < 0 || S_ISREG(status.st_mode);
}

int folder_visit(const char *folder, const struct folder_rules *rules,
		 int (*visit)(void *data, const char *path), void *data)
{
	struct dirent **entries;
	int count = scandir(folder, &entries, rules->takes, rules->order);
	int r = count > rules->max ? -E2BIG : 0;
	char path[PATH_MAX];

	if (count < 0)
		return -errno;
	for (int i = 0; i < count; i++) {
		folder_path(folder, entries[i]->d_name, path);
		if (r == 0 && is_for_reading(entries[i], path))
			r = visit(data, path);
		free(entries[i]);
	}
	free(entries);
	return r;
}
