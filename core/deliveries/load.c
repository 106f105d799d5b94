// SPDX-License-Identifier: MIT
#include "load.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "core/common/calendar.h"
#include "core/common/event.h"
#include "core/common/key_map.h"
#include "core/common/text.h"
#include "merge.h"
#include "suppliers.h"

/**
 * struct loader - one load
 * @files: from the digest of each file so far, to its path
 */
struct loader {
	struct pubscan_deliveries *deliveries;
	struct table_source source;
	struct note_cache *cache;
	struct key_map files;
	struct faults faults;
	size_t bad_files, bad_rows, bad_cells;
};

static int add_note(struct loader *loader, const struct delivery_note *note,
		    const struct reporter *reporter)
{
	struct pubscan_deliveries *deliveries = loader->deliveries;
	bool has_rows = deliveries_count(note->rows);
	uint32_t original = has_rows ? key_map_get(&loader->files, note->digest) : 0, file;

	if (original) {
		problem_report(
			reporter, 0,
			"remove it; if it really is another delivery, give its rows their own on_sale, or name their supplier",
			"it has the same rows as %.200s, and is not added to them",
			deliveries_text(deliveries, original));
		return -EEXIST;
	}
	file = delivery_note_append(note, deliveries);
	if (!file || (has_rows && key_map_set(&loader->files, note->digest, file) < 0))
		return problem_errno(reporter, -ENOMEM);
	pubscan_event_open(deliveries->layout, NULL, PUBSCAN_RECORD);
	event_copy_fields(deliveries->layout, pubscan_event_root(note->rows->layout));
	pubscan_event_close(deliveries->layout);
	loader->bad_rows += note->bad_rows;
	loader->bad_cells += note->bad_cells;
	return 0;
}

static int day_of_change(const char *path)
{
	struct stat status;

	return stat(path, &status) < 0 ? INT32_MAX :
					 calendar_day(1970, 1, 1) + (int)(status.st_mtime / 86400);
}

static int load_file(struct loader *loader, const char *path)
{
	struct table_source source = loader->source;
	struct delivery_note own = { 0 };
	const struct delivery_note *note = &own;
	int r;

	source.reporter = faults_reporter(&loader->faults, path);
	if (loader->cache)
		note = note_cache_get(loader->cache, &source);
	else
		delivery_note_read(&own, &source, NULL);
	if (!note)
		return problem_errno(&source.reporter, -ENOMEM);
	r = note->result ?: add_note(loader, note, &source.reporter);
	loader->bad_files += r < 0;
	faults_date(&loader->faults, note->last_day ?: day_of_change(path));
	pubscan_deliveries_free(own.rows);
	return r;
}

/* Not what editors, office programs and downloads leave beside a file. */
bool deliveries_is_note_name(const char *name)
{
	const char *ending = strrchr(name, '.') ?: "";

	return !strchr(".~", *name) && name[strlen(name) - 1] != '~' &&
	       !(*ending && text_word_in(ending + 1, "tmp part crdownload swp bak"));
}

static int is_a_note(const struct dirent *entry)
{
	return deliveries_is_note_name(entry->d_name);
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
	struct dirent **entries;
	int count = scandir(folder, &entries, is_a_note, compare_names), r = 0;

	if (count < 0)
		return -errno;
	for (int i = 0; i < count; i++) {
		struct stat status;
		char *path;

		if (r == 0 &&
		    asprintf(&path, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
			     entries[i]->d_name) >= 0) {
			if (stat(path, &status) < 0 || S_ISREG(status.st_mode))
				r = visit(data, path);
			free(path);
		} else {
			r = r ?: -ENOMEM;
		}
		free(entries[i]);
	}
	free(entries);
	return r;
}

/* One bad file must not cost the shop all other suppliers' dates. */
static int load_one_of_many(void *loader, const char *path)
{
	return load_file(loader, path) == -ENOMEM ? -ENOMEM : 0;
}

static int load_files(struct loader *loader, const char *path)
{
	struct stat status;
	int r;

	if (stat(path, &status) < 0 || !S_ISDIR(status.st_mode))
		return load_file(loader, path);
	r = deliveries_visit_folder(path, load_one_of_many, loader);
	return r < 0 ? problem_errno(&loader->source.reporter, r) : 0;
}

static int load_all(struct loader *loader, const char *path)
{
	struct pubscan_event *layout = loader->deliveries->layout;
	const struct reporter *reporter = &loader->source.reporter;
	int64_t r;

	pubscan_event_open(layout, "files", PUBSCAN_LIST);
	r = load_files(loader, path);
	if (r < 0)
		return (int)r;
	pubscan_event_close(layout);
	pubscan_event_open(layout, "sums", PUBSCAN_LIST);
	r = suppliers_unify(loader->deliveries, loader->source.suppliers) ?:
		    deliveries_merge(loader->deliveries, &loader->faults);
	if (r < 0)
		return problem_errno(reporter, (int)r);
	loader->bad_cells += r;
	pubscan_event_close(layout);
	pubscan_event_add_integer(layout, "bad_files", (int64_t)loader->bad_files);
	pubscan_event_add_integer(layout, "bad_rows", (int64_t)loader->bad_rows);
	pubscan_event_add_integer(layout, "bad_cells", (int64_t)loader->bad_cells);
	return event_finish(layout) < 0 ? problem_errno(reporter, -ENOMEM) : 0;
}

int deliveries_load(struct pubscan_deliveries **deliveries, const struct table_source *source,
		    struct note_cache *cache)
{
	struct loader loader = { deliveries_new(), *source, .cache = cache,
				 .faults = { .report = source->reporter.report,
					     .data = source->reporter.data,
					     .translate = source->reporter.translate } };
	int r = loader.deliveries ? load_all(&loader, source->reporter.path) :
				    problem_errno(&source->reporter, -ENOMEM);

	faults_release(&loader.faults);
	if (cache)
		note_cache_sweep(cache);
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
