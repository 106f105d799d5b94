// SPDX-License-Identifier: MIT
#include "index.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/common/folder.h"
#include "core/common/calendar.h"
#include "core/common/text.h"
#include "doubts.h"

#define FORMAT "pubscan index 1\n"
#define PART_MAX (64 << 20)

/* It is followed by the file's name, its supplier, its rows and their texts. */
struct record {
	struct file_version version;
	uint64_t digest, bad_rows, bad_cells;
	int64_t rows, copies, in_doubt;
	int32_t first_day, last_day, over, day;
	uint32_t kind, lens[4], spare;
	struct left_out left_out;
};

uint64_t index_digest(const struct table_source *source)
{
	const char *texts[] = { VERSION, source->encoding, source->choices, source->suppliers };
	const uint32_t numbers[] = { sizeof(struct delivery), sizeof(struct record), source->dates,
				     source->dates_win };
	uint64_t hash = key_hash(KEY_HASH_START, numbers, sizeof(numbers));

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		hash = key_hash(hash, texts[i] ?: "", strlen(texts[i] ?: "") + 1);
	return hash;
}

static bool are_days(const int32_t *days, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (days[i] &&
		    (days[i] < calendar_day(1000, 1, 1) || days[i] > calendar_day(9999, 1, 1)))
			return false;
	return true;
}

static bool is_price(const char *text)
{
	return !text || (strlen(text) < 32 && !text[strspn(text, "0123456789.")]);
}

static bool is_sound(struct delivery row, const struct pubscan_deliveries *rows)
{
	const int32_t days[] = { row.since,   row.start,  row.end,
				 row.on_sale, row.recall, row.deadline };
	uint32_t *texts[] = DELIVERY_TEXTS(&row);

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		if (*texts[i] >= rows->texts.len)
			return false;
	return are_days(days, ARRAY_SIZE(days)) && row.addon >= DELIVERY_NONE &&
	       row.addon < 100000 &&
	       (row.addon_len == 0 || row.addon_len == 2 || row.addon_len == 5) &&
	       row.copies >= DELIVERY_NONE && row.copies < 1000000 && row.doubts < DOUBTS_END &&
	       row.discount >= DELIVERY_NONE && row.discount <= 1000000 &&
	       is_price(deliveries_text(rows, row.price)) &&
	       is_price(deliveries_text(rows, row.net_price));
}

/* Each of the @parts has a NUL after it. */
static int take_rows(struct cached_note *cached, const struct record *record, char *const *parts)
{
	struct pubscan_deliveries rows = { .all = { parts[2], .len = record->lens[2] },
					   .texts = { parts[3], .len = record->lens[3] } };
	int r = deliveries_count(&rows) ? delivery_note_start(&cached->note, cached->path) : 0;

	for (size_t i = 0; i < deliveries_count(&rows) && r == 0; i++)
		r = is_sound(*deliveries_at(&rows, i), &rows) ?
			    delivery_note_copy_row(&cached->note,
						   &(struct delivery_note){ .rows = &rows },
						   *deliveries_at(&rows, i)) :
			    -EINVAL;
	return r;
}

static int take_record(struct note_cache *cache, const char *folder, const struct record *record,
		       char *const *parts)
{
	const int32_t days[] = { record->first_day, record->last_day, record->over, record->day };
	struct cached_note *cached;
	char path[PATH_MAX];

	if (!are_days(days, ARRAY_SIZE(days)) || record->kind > NOTE_KIND_RECALL)
		return -EINVAL;
	folder_path(folder, parts[0], path);
	cached = note_cache_find(cache, path);
	if (!cached)
		return -ENOMEM;
	*cached = (struct cached_note){ cached->path,
					record->version,
					{ .digest = record->digest,
					  .first_day = record->first_day,
					  .last_day = record->last_day,
					  .bad_rows = record->bad_rows,
					  .bad_cells = record->bad_cells,
					  .left_out = record->left_out },
					{ strdup(parts[1]), record->kind, record->day, record->rows,
					  record->copies, record->in_doubt },
					record->over,
					.used = true };
	return cached->summary.supplier ? take_rows(cached, record, parts) : -ENOMEM;
}

static int read_record(struct note_cache *cache, FILE *file, const char *folder,
		       const struct record *record)
{
	char *parts[ARRAY_SIZE(record->lens)] = { 0 };
	int r = 0;

	for (size_t i = 0; i < ARRAY_SIZE(parts) && r == 0; i++) {
		parts[i] = record->lens[i] < PART_MAX ? calloc(record->lens[i] + 1, 1) : NULL;
		if (!parts[i] || fread(parts[i], 1, record->lens[i], file) != record->lens[i])
			r = -EINVAL;
	}
	if (r == 0)
		r = take_record(cache, folder, record, parts);
	for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
		free(parts[i]);
	return r;
}

int index_read(struct note_cache *cache, FILE *file, const char *folder, uint64_t digest)
{
	char format[sizeof(FORMAT)] = "";
	struct record record;
	uint64_t own = 0;
	int r = 0;

	if (!fread(format, strlen(FORMAT), 1, file) || strcmp(format, FORMAT) != 0 ||
	    !fread(&own, sizeof(own), 1, file) || own != digest)
		return -EPROTO;
	while (r == 0 && fread(&record, sizeof(record), 1, file))
		r = read_record(cache, file, folder, &record);
	note_cache_sweep(cache);
	if (r < 0)
		note_cache_clear(cache);
	return r;
}

static void write_record(const struct cached_note *cached, FILE *file)
{
	const struct pubscan_deliveries *rows =
		cached->note.rows ?: &(struct pubscan_deliveries){ 0 };
	const struct note_summary *summary = &cached->summary;
	const struct delivery_note *note = &cached->note;
	const char *parts[] = { basename(cached->path), summary->supplier, rows->all.bytes,
				rows->texts.bytes };
	struct record record = { cached->version,
				 note->digest,
				 note->bad_rows,
				 note->bad_cells,
				 summary->rows,
				 summary->copies,
				 summary->in_doubt,
				 note->first_day,
				 note->last_day,
				 cached->over,
				 summary->day,
				 summary->kind,
				 .lens = { strlen(parts[0]), strlen(parts[1]), rows->all.len,
					   rows->texts.len },
				 .left_out = note->left_out };

	fwrite(&record, sizeof(record), 1, file);
	for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
		fwrite(parts[i] ?: "", 1, record.lens[i], file);
}

void index_write(const struct note_cache *cache, FILE *file, uint64_t digest)
{
	fputs(FORMAT, file);
	fwrite(&digest, sizeof(digest), 1, file);
	for (size_t i = 0; i < note_cache_count(cache); i++) {
		const struct cached_note *each = note_cache_at(cache, i);

		if (each->version.changed_ns && each->note.result == 0)
			write_record(each, file);
	}
}

void index_load(struct note_cache *cache, const struct table_source *source)
{
	int fd = open(cache->index, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
	FILE *file = fd < 0 ? NULL : fdopen(fd, "r");

	if (file) {
		index_read(cache, file, source->reporter.path, index_digest(source));
		fclose(file);
	} else if (fd >= 0) {
		close(fd);
	}
}

void index_save(struct note_cache *cache, const struct table_source *source)
{
	char draft[PATH_MAX + 8];
	bool is_whole = false;
	FILE *file;
	int fd;

	for (size_t i = 0; i < note_cache_count(cache); i++)
		note_cache_at(cache, i)->is_unsaved = false;
	snprintf(draft, sizeof(draft), "%s-XXXXXX", cache->index);
	fd = mkostemp(draft, O_CLOEXEC);
	if (fd < 0)
		return;
	file = fdopen(fd, "w");
	if (file) {
		index_write(cache, file, index_digest(source));
		is_whole = !fflush(file) && !ferror(file) && !fchmod(fd, 0644) && !fsync(fd);
		fclose(file);
	} else {
		close(fd);
	}
	if (!is_whole || rename(draft, cache->index) < 0)
		unlink(draft);
}
