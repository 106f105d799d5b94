// SPDX-License-Identifier: MIT
#include "cache.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <stdio.h>

/* A file system's clock moves in ticks. FAT's, which has no fractions, has ticks of two seconds. */
#define TICK_NS 20000000LL
#define COARSE_TICK_NS 2000000000LL

static int64_t in_ns(struct timespec time)
{
	return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static struct file_version version_of(const char *path)
{
	struct stat status;

	if (stat(path, &status) < 0 || !S_ISREG(status.st_mode))
		return (struct file_version){ 0 };
	return (struct file_version){ status.st_dev, status.st_ino, status.st_size,
				      in_ns(status.st_ctim), in_ns(status.st_mtim) };
}

static bool is_same_version(struct file_version one, struct file_version other)
{
	return memcmp(&one, &other, sizeof(one)) == 0;
}

/* A file that is written twice within one tick keeps its times. */
static bool shows_next_change(const struct note_cache *cache, struct file_version version)
{
	return in_ns(cache->now) - version.changed_ns >
	       (version.changed_ns % 1000000000 ? TICK_NS : COARSE_TICK_NS);
}

static bool may_pass(int error)
{
	return error == -ENOMEM || error == -EMFILE || error == -ENFILE || error == -EIO;
}

static uint64_t path_key(const char *path)
{
	return key_hash(KEY_HASH_START, path, strlen(path));
}

struct cached_note *note_cache_find(struct note_cache *cache, const char *path)
{
	uint32_t place = key_map_get(&cache->places, path_key(path));
	struct cached_note *all = (void *)cache->notes.bytes, added;

	if (place && strcmp(all[place - 1].path, path) == 0)
		return &all[place - 1];
	added = (struct cached_note){ .path = strdup(path) };
	if (!added.path || buffer_append(&cache->notes, &added, sizeof(added)) < 0) {
		free(added.path);
		return NULL;
	}
	return (struct cached_note *)(cache->notes.bytes + cache->notes.len) - 1;
}

static bool is_being_written(const struct note_cache *cache, const char *path,
			     struct file_version version)
{
	return cache->is_being_written && (cache->is_being_written(cache->data, basename(path)) ||
					   !is_same_version(version, version_of(path)));
}

/* A file that was only touched or copied has no rows to bring back. */
static int keep_note(struct cached_note *cached, const struct delivery_note *note)
{
	struct note_summary summary = note_summarise(note);

	cached->is_unsaved = true;
	if (cached->over && !note->result && note->digest == cached->note.digest) {
		pubscan_deliveries_free(note->rows);
		return 0;
	}
	pubscan_deliveries_free(cached->note.rows);
	free((char *)cached->summary.supplier);
	summary.supplier = strdup(summary.supplier);
	cached->note = *note;
	cached->summary = summary;
	cached->over = 0;
	cached->is_fresh = true;
	return summary.supplier ? 0 : -ENOMEM;
}

struct cached_note *note_cache_get(struct note_cache *cache, const struct table_source *source)
{
	const char *path = source->reporter.path;
	struct cached_note *cached = note_cache_find(cache, path);
	struct file_version version = version_of(path);
	struct delivery_note note = { 0 };
	bool is_whole;

	if (!cached)
		return NULL;
	cached->used = true;
	cached->is_fresh = false;
	if (version.changed_ns && is_same_version(version, cached->version))
		return cached;
	cached->version = (struct file_version){ 0 };
	is_whole = !is_being_written(cache, path, version);
	if (is_whole)
		delivery_note_read(&note, source, NULL);
	/* Half a row can be a whole wrong date. */
	if (!is_whole || is_being_written(cache, path, version)) {
		pubscan_deliveries_free(note.rows);
		cached->note.result = cached->summary.supplier ? cached->note.result : -EAGAIN;
		return cached;
	}
	if (keep_note(cached, &note) < 0)
		return NULL;
	if (shows_next_change(cache, version) && !may_pass(note.result))
		cached->version = version;
	return cached;
}

void note_cache_restore(struct cached_note *cached, const struct table_source *source)
{
	struct table_source quiet = *source;

	quiet.reporter = (struct reporter){ .path = cached->path };
	pubscan_deliveries_free(cached->note.rows);
	delivery_note_read(&cached->note, &quiet, NULL);
	cached->over = 0;
	cached->is_unsaved = true;
	if (cached->note.result < 0)
		cached->version = (struct file_version){ 0 };
}

void note_cache_sweep(struct note_cache *cache)
{
	struct cached_note *all = (void *)cache->notes.bytes;
	size_t kept = 0;

	free(cache->places.slots);
	cache->places = (struct key_map){ 0 };
	for (size_t i = 0; i < cache->notes.len / sizeof(*all); i++) {
		if (all[i].used &&
		    key_map_set(&cache->places, path_key(all[i].path), kept + 1) == 0) {
			all[i].used = false;
			all[kept++] = all[i];
		} else {
			free(all[i].path);
			free((char *)all[i].summary.supplier);
			pubscan_deliveries_free(all[i].note.rows);
		}
	}
	cache->notes.len = kept * sizeof(*all);
}

void note_cache_clear(struct note_cache *cache)
{
	for (size_t i = 0; i < note_cache_count(cache); i++)
		note_cache_at(cache, i)->used = false;
	note_cache_sweep(cache);
	free(cache->notes.bytes);
	cache->notes = (struct buffer){ 0 };
}
