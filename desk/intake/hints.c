// SPDX-License-Identifier: MIT
#include "hints.h"

#include "core/common/text.h"
#include "core/common/words.h"
#include "core/deliveries/heading.h"
#include "core/table/columns.h"

const char *hints_known_supplier(const char *heading, const char *name, const struct buffer *known)
{
	const char *texts[] = { heading, name }, *best = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(texts) && !best; i++)
		for (size_t at = 0; at < known->len; at += strlen(known->bytes + at) + 1)
			if (strlen(known->bytes + at) > strlen(best ?: "") &&
			    words_mention(texts[i], known->bytes + at))
				best = known->bytes + at;
	return best;
}

/* Its words up to the first number or mark, less those that say what kind of note it is. */
static bool take_name(const char *text, char supplier[SUPPLIER_SIZE])
{
	char rest[SUPPLIER_SIZE];
	size_t len, whole;
	bool names_kind = false;

	text += strspn(text, " :\t");
	len = strcspn(text, "0123456789,(:\t\n");
	whole = len = len < SUPPLIER_SIZE ? len : 0;
	for (;;) {
		while (len && strchr(" -_", text[len - 1]))
			len--;
		text_copy(supplier, text, len);
		text_copy(rest, text + len, whole - len);
		/* All words of a kind such as "Dodací list" have to go. */
		if (!len || !(heading_words(supplier) || (names_kind && !heading_words(rest))))
			return len;
		names_kind = true;
		while (len && !strchr(" -_", text[len - 1]))
			len--;
	}
}

static const char *next_cell(const char *cell)
{
	cell += strcspn(cell, "\t\n");
	return cell + (*cell != '\0');
}

void hints_new_supplier(const char *heading, const char *name, char supplier[SUPPLIER_SIZE])
{
	char label[SUPPLIER_SIZE];
	int rank;

	/* As in "Supplier: City News". */
	for (const char *cell = heading; *cell; cell = next_cell(cell))
		if (take_name(cell, label) &&
		    (column_find(label, COLUMN_BIT(COLUMN_SUPPLIER), &rank) < COLUMNS ||
		     words_same(label, "from")) &&
		    take_name(cell + strlen(label), supplier))
			return;
	for (const char *cell = heading; *cell; cell = next_cell(cell))
		if (take_name(cell, supplier) && cell[strlen(supplier)] != ':' &&
		    column_find(supplier, ~0ULL, &rank) == COLUMNS)
			return;
	text_copy(label, name, strnlen(name, sizeof(label) - 1));
	if (strrchr(label, '.'))
		*strrchr(label, '.') = '\0';
	take_name(label, supplier);
}
