// SPDX-License-Identifier: MIT
#include "extra_names.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* By name, and among equals by place. */
static int compare_names(const void *a, const void *b)
{
	char **one = *(char **const *)a, **other = *(char **const *)b;

	return strcmp(*one, *other) ?: (one > other) - (one < other);
}

/* Names a column whose name is taken by its place as well, as in "note (7)". */
static int rename_repeats(char **names, size_t count)
{
	char ***sorted = calloc(count + 1, sizeof(*sorted));
	int renamed = 0;

	if (!sorted)
		return -ENOMEM;
	for (size_t i = 0; i < count; i++)
		sorted[i] = &names[i];
	qsort(sorted, count, sizeof(*sorted), compare_names);
	for (size_t i = count; i-- > 1 && renamed >= 0;) {
		char *name;

		if (!**sorted[i] || strcmp(*sorted[i], *sorted[i - 1]) != 0)
			continue;
		renamed = asprintf(&name, "%s (%td)", *sorted[i], sorted[i] - names + 1);
		if (renamed >= 0) {
			free(*sorted[i]);
			*sorted[i] = name;
		}
	}
	free(sorted);
	return renamed < 0 ? -ENOMEM : renamed;
}

int extra_names_make(char **names, size_t count)
{
	int r;

	for (size_t i = 0; i < count; i++)
		for (char *c = names[i]; *c; c++)
			if (*c >= 'A' && *c <= 'Z')
				*c += 'a' - 'A';
	do
		r = rename_repeats(names, count);
	while (r > 0);
	return r;
}
