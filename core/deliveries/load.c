// SPDX-License-Identifier: MIT
/* Loading a file of deliveries, or a folder of them. */
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "core/common/event.h"
#include "core/common/key_map.h"
#include "core/common/text.h"
#include "merge.h"
#include "note.h"

/**
 * struct loader - one load
 * @files: from the digest of each file so far, to its path
 */
struct loader {
	struct pubscan_deliveries *deliveries;
	struct table_source source;
	struct key_map files;
	size_t bad_files, bad_rows, bad_cells;
};

/* The file's name without its ending is the supplier of the rows that name none. */
static int start_note(struct note *note, const char *path)
{
	struct buffer *texts = &note->deliveries->texts;
	const char *name = basename(path), *dot = strrchr(name, '.');

	note->file = texts->len;
	note->supplier = texts->len + strlen(path) + 1;
	return buffer_append_text(texts, path) ?:
		       buffer_append(texts, name, dot > name ? (size_t)(dot - name) : strlen(name)) ?:
		       buffer_append_text(texts, "");
}

static int check_for_copy(struct loader *loader, const struct note *note,
			  const struct reporter *reporter)
{
	uint32_t original = key_map_get(&loader->files, note->digest);

	if (!original)
		return key_map_set(&loader->files, note->digest, note->file);
	problem_report(
		reporter, 0,
		"remove it; if it really is another delivery, give its rows their own on_sale, or name their supplier",
		"it has the same rows as %.200s, and is not added to them",
		deliveries_text(loader->deliveries, original));
	return -EEXIST;
}

static int load_file(struct loader *loader, const char *path)
{
	struct pubscan_deliveries *deliveries = loader->deliveries;
	struct table_source source = loader->source;
	struct note note = { .deliveries = deliveries };
	size_t before = deliveries->all.len;
	struct table table;
	int r;

	source.reporter.path = path;
	if (start_note(&note, path) < 0)
		return problem_errno(&source.reporter, -ENOMEM);
	r = note_read(&note, &table, &source);
	if (r == 0 && deliveries->all.len > before)
		r = check_for_copy(loader, &note, &source.reporter);
	if (r == 0) {
		pubscan_event_open(deliveries->layout, NULL, PUBSCAN_RECORD);
		event_put(deliveries->layout, "file", path);
		table_describe(&table, deliveries->layout);
		pubscan_event_close(deliveries->layout);
		loader->bad_rows += table.bad_rows;
		loader->bad_cells += table.bad_cells;
	} else {
		deliveries->all.len = before;
		loader->bad_files++;
	}
	table_close(&table);
	return r;
}

/* Not what editors, office programs and downloads leave beside a file. */
static int is_a_note(const struct dirent *entry)
{
	const char *name = entry->d_name, *ending = strrchr(name, '.') ?: "";

	return !strchr(".~", *name) && name[strlen(name) - 1] != '~' &&
	       !(*ending && text_word_in(ending + 1, "tmp part crdownload swp bak"));
}

/* "week 51.csv" is the original, and "week 51 (1).csv" the copy. */
static int compare_names(const struct dirent **one, const struct dirent **other)
{
	return (int)strlen((*one)->d_name) - (int)strlen((*other)->d_name) ?:
		       strcmp((*one)->d_name, (*other)->d_name);
}

/* One bad file must not cost the shop all other suppliers' dates. */
static int load_folder(struct loader *loader, const char *folder)
{
	struct dirent **entries;
	int count = scandir(folder, &entries, is_a_note, compare_names), r = 0;

	if (count < 0)
		return problem_errno(&loader->source.reporter, -errno);
	for (int i = 0; i < count; i++) {
		struct stat status;
		char *path;

		if (r == 0 &&
		    asprintf(&path, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
			     entries[i]->d_name) >= 0) {
			if ((stat(path, &status) < 0 || S_ISREG(status.st_mode)) &&
			    load_file(loader, path) == -ENOMEM)
				r = -ENOMEM;
			free(path);
		} else if (r == 0) {
			r = problem_errno(&loader->source.reporter, -ENOMEM);
		}
		free(entries[i]);
	}
	free(entries);
	return r;
}

static int load_all(struct loader *loader, const char *path)
{
	struct pubscan_event *layout = loader->deliveries->layout;
	const struct reporter *reporter = &loader->source.reporter;
	struct stat status;
	int r;

	pubscan_event_open(layout, "files", PUBSCAN_LIST);
	r = stat(path, &status) == 0 && S_ISDIR(status.st_mode) ? load_folder(loader, path) :
								  load_file(loader, path);
	if (r < 0)
		return r;
	pubscan_event_close(layout);
	pubscan_event_open(layout, "sums", PUBSCAN_LIST);
	loader->bad_cells += deliveries_merge(loader->deliveries, reporter->report, reporter->data);
	pubscan_event_close(layout);
	pubscan_event_add_integer(layout, "bad_files", (int64_t)loader->bad_files);
	pubscan_event_add_integer(layout, "bad_rows", (int64_t)loader->bad_rows);
	pubscan_event_add_integer(layout, "bad_cells", (int64_t)loader->bad_cells);
	return event_finish(layout) < 0 ? problem_errno(reporter, -ENOMEM) : 0;
}

int pubscan_deliveries_load(struct pubscan_deliveries **deliveries, const char *path,
			    const char *encoding, const char *columns, pubscan_problem_fn report,
			    void *data)
{
	struct pubscan_deliveries *made = calloc(1, sizeof(*made));
	struct loader loader = { .deliveries = made,
				 .source = { { path, report, data }, encoding, columns } };
	int r;

	if (!made || pubscan_event_new(&made->layout) < 0 ||
	    buffer_append_text(&made->texts, "") < 0)
		r = problem_errno(&loader.source.reporter, -ENOMEM);
	else
		r = load_all(&loader, path);
	free(loader.files.slots);
	if (r < 0)
		pubscan_deliveries_free(made);
	else
		*deliveries = made;
	return r;
}
