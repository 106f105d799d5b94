/* SPDX-License-Identifier: MIT */
/* The notes of the last load, so that the next one reads only the files that have changed. */
#ifndef CORE_DELIVERIES_CACHE_H
#define CORE_DELIVERIES_CACHE_H

#include <limits.h>

#include "note.h"
#include "summary.h"

/* All zero where that cannot be told, which is never taken for unchanged. */
struct file_version {
	uint64_t device, inode;
	int64_t size, changed_ns, written_ns;
};

/**
 * struct cached_note - one file
 * @note: has no rows at all once each is over
 * @summary: of all of its rows. It owns its supplier
 * @over: the last day of the latest issue whose rows have been left out, or 0
 * @is_fresh: the present load has read it, and it is not what it was
 * @is_unsaved: the index does not have it
 * @joined_at: where the load that is under way has its path, or 0
 */
struct cached_note {
	char *path;
	struct file_version version;
	struct delivery_note note;
	struct note_summary summary;
	int over;
	bool used, is_fresh, is_unsaved;
	uint32_t joined_at;
};

/**
 * struct note_cache - starts zeroed, and is for one encoding and one choice of columns
 * @now: set it to the time of day before each load
 * @is_being_written: asked before and after reading a file, or NULL. If it is true, the file counts
 *	as it was before, and the caller has to load again once the writer has done
 * @first_day: the earliest that the caller has to know of, or 0 for all
 * @last_day: the latest, or 0
 * @index: the path of the file that keeps this cache between programs, or NULL
 * @added: a note that is joined as if it were in the folder, or NULL
 * @left_out: the name of one that is not, or NULL
 * @notes: of struct cached_note
 * @places: from the hash of a path to its place in @notes, plus one
 */
struct note_cache {
	struct timespec now;
	bool (*is_being_written)(void *data, const char *name);
	void *data;
	int first_day, last_day;
	const char *index;
	struct cached_note *added;
	const char *left_out;

	struct buffer notes;
	struct key_map places;
};

static inline size_t note_cache_count(const struct note_cache *cache)
{
	return cache->notes.len / sizeof(struct cached_note);
}

static inline struct cached_note *note_cache_at(const struct note_cache *cache, size_t index)
{
	return (struct cached_note *)cache->notes.bytes + index;
}

/* The entry for @path, which may be new and empty. It moves with the next. NULL without memory. */
struct cached_note *note_cache_find(struct note_cache *cache, const char *path);

/* The same for the file that @source names, as it is now. Faults are reported if it is read. */
struct cached_note *note_cache_get(struct note_cache *cache, const struct table_source *source);

/* Reads the rows again that have been left out. */
void note_cache_restore(struct cached_note *cached, const struct table_source *source);

/* Ends a load: forgets the notes that it has not asked for. */
void note_cache_sweep(struct note_cache *cache);

/* Forgets all. The cache can be used again. */
void note_cache_clear(struct note_cache *cache);

#endif
