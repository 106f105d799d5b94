// SPDX-License-Identifier: MIT
#include "load.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <limits.h>

#include "core/common/folder.h"
#include "core/common/calendar.h"
#include "core/common/event.h"
#include "core/common/key_map.h"
#include "core/common/text.h"
#include "merge.h"
#include "suppliers.h"
#include "index.h"
#include "over.h"

/* The index is written anew once so many notes are not in it, or so many of its rows are over. */
#define UNSAVED_NOTES 10
#define OVER_ROWS 2000

/**
 * struct loader - one load
 * @order: of size_t, the places of its notes in the @cache
 * @files: from the digest of each file so far, to its place there plus one
 */
struct loader {
	struct pubscan_deliveries *deliveries;
	struct table_source source;
	struct note_cache *cache;
	struct buffer order;
	struct key_map files;
	struct faults faults;
	size_t bad_files, bad_rows, bad_cells;
};

static int day_of_change(const char *path)
{
	struct stat status;

	return stat(path, &status) < 0 ? INT32_MAX :
					 calendar_day(1970, 1, 1) + (int)(status.st_mtime / 86400);
}

static int check_repeat(struct loader *loader, size_t place, const struct reporter *reporter)
{
	const struct cached_note *cached = note_cache_at(loader->cache, place);
	uint32_t original = key_map_get(&loader->files, cached->note.digest);

	if (!cached->summary.rows)
		return 0;
	if (!original)
		return key_map_set(&loader->files, cached->note.digest, place + 1);
	problem_report(
		reporter, 0,
		"remove it; if it really is another delivery, give its rows their own on_sale, or name their supplier",
		"it has the same rows as %.200s, and is not added to them",
		note_cache_at(loader->cache, original - 1)->path);
	return -EEXIST;
}

static int read_file(struct loader *loader, const char *path)
{
	struct table_source source = loader->source;
	struct cached_note *cached;
	size_t place;
	int r;

	source.reporter = faults_reporter(&loader->faults, path);
	cached = note_cache_get(loader->cache, &source);
	if (!cached)
		return problem_errno(&source.reporter, -ENOMEM);
	cached->joined_at = 0;
	if (loader->cache->left_out && strcmp(basename(path), loader->cache->left_out) == 0)
		return 0;
	place = cached - note_cache_at(loader->cache, 0);
	r = cached->note.result ?: check_repeat(loader, place, &source.reporter);
	if (r == 0)
		r = buffer_append(&loader->order, &place, sizeof(place));
	loader->bad_files += r < 0;
	faults_date(&loader->faults, cached->note.last_day ?: day_of_change(path));
	return r;
}

static int add_note(struct loader *loader, struct cached_note *cached)
{
	struct pubscan_event *layout = loader->deliveries->layout;
	const struct delivery_note *note = &cached->note;

	loader->deliveries->hash = key_hash(loader->deliveries->hash ?: KEY_HASH_START,
					    &note->digest, sizeof(note->digest));
	loader->bad_rows += note->bad_rows;
	loader->bad_cells += note->bad_cells;
	if (!note->rows)
		return 0;
	pubscan_event_open(layout, NULL, PUBSCAN_RECORD);
	event_copy_fields(layout, pubscan_event_root(note->rows->layout));
	pubscan_event_close(layout);
	cached->joined_at = delivery_note_append(note, loader->deliveries);
	return cached->joined_at ? 0 : -ENOMEM;
}

static int add_notes(struct loader *loader)
{
	const size_t *order = (const size_t *)loader->order.bytes;
	struct note_cache *cache = loader->cache;
	int r = 0;

	pubscan_event_open(loader->deliveries->layout, "files", PUBSCAN_LIST);
	for (size_t i = 0; i < loader->order.len / sizeof(*order) && r == 0; i++)
		r = add_note(loader, note_cache_at(cache, order[i]));
	if (r == 0 && cache->added)
		r = add_note(loader, cache->added);
	pubscan_event_close(loader->deliveries->layout);
	return r;
}

/* Of two files with the same rows, "A.csv" is used, and not "A copy.csv". */
static int compare_names(const struct dirent **one, const struct dirent **other)
{
	const char *name = (*one)->d_name, *other_name = (*other)->d_name;

	while (*name && *name == *other_name)
		name++, other_name++;
	return (*name == '.' ? 1 : (u8)*name) - (*other_name == '.' ? 1 : (u8)*other_name);
}

int deliveries_visit_folder(const char *folder, int (*visit)(void *data, const char *path),
			    void *data)
{
	static const struct folder_rules rules = { folder_takes_lists, compare_names, NOTES_MAX };

	return folder_visit(folder, &rules, visit, data);
}

/* One bad file must not cost the shop all other suppliers' dates. */
static int read_one_of_many(void *loader, const char *path)
{
	return read_file(loader, path) == -ENOMEM ? -ENOMEM : 0;
}

static int read_files(struct loader *loader)
{
	const struct reporter *reporter = &loader->source.reporter;
	int r;

	if (!folder_exists(reporter->path))
		return read_file(loader, reporter->path);
	if (loader->cache->index && !note_cache_count(loader->cache))
		index_load(loader->cache, &loader->source);
	r = deliveries_visit_folder(reporter->path, read_one_of_many, loader);
	if (r == -E2BIG)
		problem_report(reporter, 0, "move the oldest into a subfolder",
			       "it has more than %d notes", NOTES_MAX);
	else if (r < 0)
		problem_errno(reporter, r);
	return r;
}

static void keep_index(struct loader *loader, int64_t over_rows)
{
	struct note_cache *cache = loader->cache;
	size_t unsaved = 0;

	for (size_t i = 0; i < note_cache_count(cache); i++)
		unsaved += note_cache_at(cache, i)->is_unsaved &&
			   !note_cache_at(cache, i)->note.result;
	if (cache->index && loader->deliveries->from && !loader->deliveries->to &&
	    (unsaved >= UNSAVED_NOTES || over_rows >= OVER_ROWS))
		index_save(cache, &loader->source);
}

static int join_notes(struct loader *loader)
{
	struct pubscan_deliveries *deliveries = loader->deliveries;
	struct pubscan_event *layout = deliveries->layout;
	int64_t conflicts, over_rows = 0;

	over_restore(loader->cache, &loader->source, deliveries);
	if (add_notes(loader) < 0 || suppliers_unify(deliveries, loader->source.suppliers) < 0)
		return -ENOMEM;
	pubscan_event_open(layout, "sums", PUBSCAN_LIST);
	conflicts = deliveries_merge(deliveries, &loader->faults);
	pubscan_event_close(layout);
	/* What a trial finds to be over need not be. */
	if (conflicts >= 0 && !loader->cache->added && !loader->cache->left_out)
		over_rows = over_leave_out(loader->cache, deliveries);
	if (conflicts < 0 || over_rows < 0)
		return -ENOMEM;
	if (!loader->cache->added && !loader->cache->left_out)
		keep_index(loader, over_rows);
	pubscan_event_add_integer(layout, "bad_files", (int64_t)loader->bad_files);
	pubscan_event_add_integer(layout, "bad_rows", (int64_t)loader->bad_rows);
	pubscan_event_add_integer(layout, "bad_cells", (int64_t)loader->bad_cells + conflicts);
	return event_finish(layout);
}

int deliveries_load(struct pubscan_deliveries **deliveries, const struct table_source *source,
		    struct note_cache *cache)
{
	struct note_cache own = { 0 };
	struct loader loader = { deliveries_new(), *source, .cache = cache ?: &own,
				 .faults = { .report = source->reporter.report,
					     .data = source->reporter.data,
					     .translate = source->reporter.translate } };
	int r;

	if (!loader.deliveries)
		return problem_errno(&source->reporter, -ENOMEM);
	r = read_files(&loader);
	if (r == 0 && join_notes(&loader) < 0)
		r = problem_errno(&source->reporter, -ENOMEM);
	faults_release(&loader.faults);
	note_cache_sweep(loader.cache);
	note_cache_clear(&own);
	free(loader.order.bytes);
	free(loader.files.slots);
	if (r < 0)
		pubscan_deliveries_free(loader.deliveries);
	else
		*deliveries = loader.deliveries;
	return r;
}

int pubscan_deliveries_load(struct pubscan_deliveries **deliveries, const char *path,
			    const char *encoding, const char *columns, pubscan_problem_fn report,
			    void *data)
{
	return deliveries_load(deliveries,
			       &(struct table_source){
				       { path, report, data, NULL }, encoding, .choices = columns },
			       NULL);
}
