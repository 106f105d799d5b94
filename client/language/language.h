/* SPDX-License-Identifier: MIT */
/* The language that a thread speaks to people in. It starts as English. */
#ifndef CLIENT_LANGUAGE_LANGUAGE_H
#define CLIENT_LANGUAGE_LANGUAGE_H

#include "catalogue.h"
#include "core/common/text.h"
#include "host/common/util.h"

#define FORMAT_ARG(index) __attribute__((format_arg(index)))

/* English for a @code that is empty or unknown. */
const struct catalogue *language_find(const char *code);

const struct catalogue *language_current(void);

/* Returns the one before. */
const struct catalogue *language_use(const struct catalogue *language);

static inline void language_restore(const struct catalogue *const *before)
{
	language_use(*before);
}

/* Until the end of the block. */
#define IN_LANGUAGE(language)     \
	CLEANUP(language_restore) \
	__attribute__((unused)) const struct catalogue *const outer_ = language_use(language)

/* As gettext() and ngettext(). A text that has no translation is returned in English. */
FORMAT_ARG(1) const char *_(const char *text);
FORMAT_ARG(1) FORMAT_ARG(2) const char *plural(const char *one, const char *many, long long n);

#endif
