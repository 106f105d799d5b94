/* SPDX-License-Identifier: MIT */
/* The notes of the last load, so that the next one reads only the files that have changed. */
#ifndef CORE_DELIVERIES_CACHE_H
#define CORE_DELIVERIES_CACHE_H

#include <time.h>

#include "core/common/key_map.h"
#include "note.h"

/**
 * struct note_cache - starts zeroed, and is for one encoding and one choice of columns
 * @now: set it to the time of day before each load
 * @is_being_written: asked before and after reading a file, or NULL. If it is true, the file counts
 *	as it was before, and the caller has to load again once the writer has done
 * @notes: of struct cached_note
 * @places: from the hash of a path to its place in @notes, plus one
 */
struct note_cache {
	struct timespec now;
	bool (*is_being_written)(void *data, const char *name);
	void *data;

	struct buffer notes;
	struct key_map places;
};

/*
 * The note in the file that @source names. Its faults are reported only if it has to be read. It is
 * good until the next call. NULL without memory.
 */
const struct delivery_note *note_cache_get(struct note_cache *cache,
					   const struct table_source *source);

/* Ends a load: forgets the notes that it has not asked for. */
void note_cache_sweep(struct note_cache *cache);

/* Forgets all. The cache can be used again. */
void note_cache_clear(struct note_cache *cache);

#endif
