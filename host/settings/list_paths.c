// SPDX-License-Identifier: MIT
#include "list_paths.h"

#include <string.h>

#include "core/common/folder.h"

bool list_paths_add(char paths[LIST_PATHS_SIZE], const char *path)
{
	size_t len = strlen(paths), count = len > 0;

	for (const char *at = paths; (at = strchr(at, '\n')); at++)
		count++;
	if (!*path || strchr(path, '\n') || count == LIST_PATHS_MAX ||
	    len + strlen(path) + 2 > LIST_PATHS_SIZE)
		return false;
	sprintf(paths + len, "%s%s", len ? "\n" : "", path);
	return true;
}

void list_paths_split(struct list_paths *split, const char *paths)
{
	char *rest = split->text;

	snprintf(split->text, sizeof(split->text), "%s", paths);
	for (split->count = 0; rest && split->count < LIST_PATHS_MAX;)
		split->each[split->count++] = strsep(&rest, "\n");
}

const char *list_paths_in_full(const char *paths, char full[LIST_PATHS_SIZE])
{
	CLEANUP(freep) char *here = get_current_dir_name();
	struct list_paths split;
	char path[PATH_MAX];

	*full = '\0';
	list_paths_split(&split, paths);
	for (size_t i = 0; i < split.count; i++) {
		folder_path(here ?: ".", split.each[i], path);
		list_paths_add(full, *split.each[i] == '/' ? split.each[i] : path);
	}
	return full;
}
