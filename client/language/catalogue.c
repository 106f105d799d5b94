// SPDX-License-Identifier: MIT
#include "catalogue.h"

#include <endian.h>
#include <stdint.h>
#include <string.h>

/* Where the file has its number of strings, and the offsets of its two sorted tables. */
#define COUNT_AT 8
#define ORIGINALS_AT 12
#define TRANSLATIONS_AT 16
/* An entry of a table is a length and an offset. */
#define ENTRY_SIZE 8

static size_t number_at(const char *mo, size_t offset)
{
	uint32_t number;

	memcpy(&number, mo + offset, sizeof(number));
	return le32toh(number);
}

size_t catalogue_count(const struct catalogue *catalogue)
{
	return catalogue->mo ? number_at(catalogue->mo, COUNT_AT) : 0;
}

struct translation catalogue_at(const struct catalogue *catalogue, size_t index)
{
	const char *mo = catalogue->mo;
	size_t original = number_at(mo, ORIGINALS_AT) + index * ENTRY_SIZE,
	       forms = number_at(mo, TRANSLATIONS_AT) + index * ENTRY_SIZE;

	return (struct translation){ mo + number_at(mo, original + 4),
				     mo + number_at(mo, forms + 4), number_at(mo, forms) };
}

static const char *pick_form(struct translation found, unsigned int form)
{
	const char *text = found.forms;

	for (; form && text + strlen(text) < found.forms + found.len; form--)
		text += strlen(text) + 1;
	return text;
}

const char *catalogue_find(const struct catalogue *catalogue, const char *original,
			   unsigned int form)
{
	/* The first string is "", whose translation is the file's header. */
	for (size_t low = 1, high = catalogue_count(catalogue); low < high;) {
		size_t middle = (low + high) / 2;
		struct translation found = catalogue_at(catalogue, middle);
		int order = strcmp(original, found.original);

		if (!order)
			return pick_form(found, form);
		if (order < 0)
			high = middle;
		else
			low = middle + 1;
	}
	return NULL;
}
