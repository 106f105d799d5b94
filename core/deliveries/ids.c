// SPDX-License-Identifier: MIT
#include "ids.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/common/text.h"
#include "core/common/words.h"

/* It has to fit a signed number. */
static uint64_t id_from(uint64_t hash)
{
	return hash >> 1 | 1;
}

const char *id_format(uint64_t id, char text[ID_TEXT_SIZE])
{
	snprintf(text, ID_TEXT_SIZE, "L%016" PRIx64, id);
	return id ? text : "";
}

uint64_t id_parse(const char *text)
{
	if (!text || *text != 'L' || strlen(text) != ID_TEXT_SIZE - 1 ||
	    strspn(text + 1, "0123456789abcdef") != ID_TEXT_SIZE - 2)
		return 0;
	return strtoull(text + 1, NULL, 16) & INT64_MAX;
}

/* Tallies store the result, so it is the same on each machine and in each release. */
uint64_t id_of_row(const struct delivery *row, const char *supplier)
{
	char text[80];
	int len = snprintf(text, sizeof(text), "%" PRIx64 " %d %d %d %d%d", row->key, row->addon,
			   row->since, row->copies, !!(row->flags & ROW_RECALLS),
			   !!(row->flags & ROW_TAKES_OFF));

	return id_from(key_hash(words_hash(supplier), text, len));
}

int ids_make_unique(struct pubscan_deliveries *rows)
{
	struct key_map used = { 0 };
	int r = 0;

	for (int is_written = 1; is_written >= 0; is_written--) {
		for (size_t i = 0; i < deliveries_count(rows) && r == 0; i++) {
			struct delivery *row = deliveries_at(rows, i);
			uint32_t uses;

			if (!!(row->flags & ROW_HAS_ID) != is_written)
				continue;
			while (r == 0 && (uses = key_map_get(&used, row->id))) {
				r = key_map_set(&used, row->id, uses + 1);
				row->id = id_from((row->id + uses) * 0x9e3779b97f4a7c15ULL);
				row->issue_id = 0;
			}
			if (r == 0)
				r = key_map_set(&used, row->id, 1);
		}
	}
	free(used.slots);
	return r;
}
