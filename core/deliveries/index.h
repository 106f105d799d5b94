/* SPDX-License-Identifier: MIT */
/*
 * A folder's cache as a file, so that a program which starts reads only the notes that are new.
 * It holds nothing that the notes do not, and is passed over if it is of another release, machine,
 * folder or settings.
 */
#ifndef CORE_DELIVERIES_INDEX_H
#define CORE_DELIVERIES_INDEX_H

#include <stdio.h>

#include "cache.h"

#define INDEX_FILE ".index"

/* What an index has to have been made with. @source names the folder. */
uint64_t index_digest(const struct table_source *source);

/* Fills the empty @cache, or leaves it empty and fails. */
int index_read(struct note_cache *cache, FILE *file, const char *folder, uint64_t digest);

void index_write(const struct note_cache *cache, FILE *file, uint64_t digest);

/* The same for the cache's own file. As that is only for speed, neither can fail. */
void index_load(struct note_cache *cache, const struct table_source *source);
void index_save(struct note_cache *cache, const struct table_source *source);

#endif
