// SPDX-License-Identifier: MIT
#include "core/deliveries/index.h"
#include "core/deliveries/load.h"
#include "fuzz.h"

/* The input is a note, whose index then has some bytes changed. */
static char *make_index(const u8 *data, size_t size, size_t *len)
{
	struct table_source source = { .reporter.path = as_file(data, size) };
	struct note_cache cache = { .now.tv_sec = INT32_MAX };
	char *text = NULL;
	FILE *file = open_memstream(&text, len);

	note_cache_get(&cache, &source);
	index_write(&cache, file, 0);
	fclose(file);
	note_cache_clear(&cache);
	return text;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const u8 *changes = memchr(data, 0, size) ?: data + size;
	struct note_cache cache = { 0 };
	size_t len;
	char *text = make_index(data, changes - data, &len);
	FILE *file;
	int r;

	for (const u8 *each = changes + 1; each + 3 <= data + size; each += 3)
		text[(each[0] << 8 | each[1]) % len] = (char)each[2];
	file = fmemopen(text, len, "r");
	r = index_read(&cache, file, "folder", 0);
	assert(r == 0 || (!note_cache_count(&cache) && changes < data + size));
	for (size_t i = 0; i < note_cache_count(&cache); i++) {
		const struct pubscan_deliveries *rows = note_cache_at(&cache, i)->note.rows;

		for (size_t j = 0; j < deliveries_count(rows); j++)
			assert(strlen(deliveries_text(rows, deliveries_at(rows, j)->title) ?: "") <
			       len);
	}
	fclose(file);
	free(text);
	note_cache_clear(&cache);
	return 0;
}
