// SPDX-License-Identifier: MIT
#include "language.h"

static __thread const struct catalogue *current = catalogues;

const struct catalogue *language_find(const char *code)
{
	for (const struct catalogue *each = catalogues; each->code; each++)
		if (strcmp(each->code, code) == 0)
			return each;
	return catalogues;
}

const struct catalogue *language_current(void)
{
	return current;
}

const struct catalogue *language_use(const struct catalogue *language)
{
	const struct catalogue *before = current;

	current = language;
	return before;
}

const char *_(const char *text)
{
	const char *context_end = strchr(text, '\004');

	return catalogue_find(current, text, 0) ?: context_end ? context_end + 1 : text;
}

const char *plural(const char *one, const char *many, long long n)
{
	return catalogue_find(current, one, current->plural(llabs(n))) ?: n == 1 ? one : many;
}
