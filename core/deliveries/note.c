// SPDX-License-Identifier: MIT
#include "note.h"

#include <errno.h>
#include <stdlib.h>

#include "core/common/text.h"
#include "core/common/words.h"

/* Of a note's suppliers, so many are named in a list. */
#define NAMES_MAX 10

/* The file's name without its ending or a browser's " (1)" is the supplier where none is named. */
int delivery_note_start(struct delivery_note *note, const char *path)
{
	const char *name = basename(path), *dot = strrchr(name, '.');
	size_t len = dot > name ? (size_t)(dot - name) : strlen(name);
	const char *bracket = memrchr(name, '(', len);
	struct buffer *texts;

	if (bracket > name && name[len - 1] == ')' &&
	    bracket + 1 + text_digits(bracket + 1, len - (bracket + 1 - name)) == name + len - 1)
		len = bracket - name - (bracket[-1] == ' ');
	note->rows = deliveries_new();
	if (!note->rows)
		return -ENOMEM;
	texts = &note->rows->texts;
	note->file = texts->len;
	note->supplier = texts->len + strlen(path) + 1;
	return buffer_append_text(texts, path)	       ?:
		       buffer_append(texts, name, len) ?:
							 buffer_append_text(texts, "");
}

int delivery_note_name_suppliers(struct delivery_note *note)
{
	struct buffer *texts = &note->rows->texts, names = { 0 };
	size_t count = 0;
	int r = 0;

	for (size_t i = 0; i < deliveries_count(note->rows) && count < NAMES_MAX && r >= 0; i++) {
		r = words_learn(
			&names,
			deliveries_text(note->rows, deliveries_at(note->rows, i)->supplier) ?: "");
		count += r > 0;
	}
	note->suppliers = count > 1 ? texts->len : 0;
	for (size_t at = 0, len; count > 1 && at < names.len && r >= 0; at += len + 1) {
		len = strlen(names.bytes + at);
		r = buffer_append(texts, names.bytes + at, len) ?:
			    at + len + 1 < names.len		? buffer_append(texts, ", ", 2) :
								  buffer_append_text(texts, "");
	}
	free(names.bytes);
	note->suppliers = r < 0 ? 0 : note->suppliers;
	return r;
}

int delivery_note_copy_row(struct delivery_note *to, const struct delivery_note *from,
			   struct delivery row)
{
	uint32_t *texts[] = DELIVERY_TEXTS(&row);

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		const char *text = deliveries_text(from->rows, *texts[i]);

		*texts[i] = text ? to->rows->texts.len : 0;
		if (text && buffer_append_text(&to->rows->texts, text) < 0)
			return -ENOMEM;
	}
	row.file = to->file;
	return buffer_append(&to->rows->all, &row, sizeof(row));
}

uint32_t delivery_note_append(const struct delivery_note *note, struct pubscan_deliveries *to)
{
	const struct pubscan_deliveries *rows = note->rows;
	uint32_t shift = to->texts.len;

	if (buffer_append(&to->texts, rows->texts.bytes, rows->texts.len) < 0)
		return 0;
	for (size_t i = 0; i < deliveries_count(rows); i++) {
		struct delivery row = *deliveries_at(rows, i);
		uint32_t *texts[] = DELIVERY_TEXTS(&row);

		row.file += shift;
		for (size_t at = 0; at < ARRAY_SIZE(texts); at++)
			*texts[at] += *texts[at] ? shift : 0;
		if (buffer_append(&to->all, &row, sizeof(row)) < 0)
			return 0;
	}
	return note->file + shift;
}
