/* SPDX-License-Identifier: MIT */
/*
 * The translations, as msgfmt has compiled them into the program. We look them up ourselves, since
 * libc's gettext() has one language for all threads, and stays English unless a locale is
 * generated.
 */
#ifndef CLIENT_LANGUAGE_CATALOGUE_H
#define CLIENT_LANGUAGE_CATALOGUE_H

#include <stddef.h>

/**
 * struct catalogue - one language
 * @mo: a little-endian .mo file; NULL for English
 * @plural: which form a number takes. @plural_source is that expression, which JavaScript reads too
 */
struct catalogue {
	const char *code;
	const char *mo;
	unsigned int (*plural)(unsigned long long n);
	const char *plural_source;
};

/* Written by po/embed. English is first, and the last has no code. */
extern const struct catalogue catalogues[];

/* @forms has @len bytes: the translation, or each of its plural forms, with a NUL between. */
struct translation {
	const char *original, *forms;
	size_t len;
};

size_t catalogue_count(const struct catalogue *catalogue);
struct translation catalogue_at(const struct catalogue *catalogue, size_t index);

/* The @form of the translation of @original, from 0; NULL if it has none. */
const char *catalogue_find(const struct catalogue *catalogue, const char *original,
			   unsigned int form);

#endif
