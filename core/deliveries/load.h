/* SPDX-License-Identifier: MIT */
/* Loading a file of deliveries, or a folder of them. */
#ifndef CORE_DELIVERIES_LOAD_H
#define CORE_DELIVERIES_LOAD_H

#include "cache.h"

/* A folder with more is refused. */
#define NOTES_MAX 20000

/* As pubscan_deliveries_load(). With a @cache, only the files that have changed are read. */
int deliveries_load(struct pubscan_deliveries **deliveries, const struct table_source *source,
		    struct note_cache *cache);

/* Gives @visit the path of each note in @folder. Its error ends that. -E2BIG. */
int deliveries_visit_folder(const char *folder, int (*visit)(void *data, const char *path),
			    void *data);

#endif
