/* SPDX-License-Identifier: MIT */
/*
 * The settings that a clerk can make on the page. They are kept in the tally, as the server may not
 * write pubscan.conf. Of a value here and one in that file, the later change wins.
 */
#ifndef DESK_STORE_PREFERENCES_H
#define DESK_STORE_PREFERENCES_H

#include "client/language/language.h"
#include "tally.h"
#include "host/settings/settings.h"

/* @supplier is "" for one of the shop's own. */
struct preference {
	const char *supplier, *name;
};

/* The names that the shop has, or that a supplier has, up to a NULL. */
const char *const *preferences_names(const char *supplier);

/* Writes the value that is in force, or "". */
int preferences_get(struct tally *tally, const struct settings *settings, struct preference which,
		    char value[SETTING_MAX]);

/* Whether it is one of those names, and can have the @value. It can always be empty. */
bool preferences_take(struct preference which, const char *value);
int preferences_set(struct tally *tally, const struct settings *settings, struct preference which,
		    const char *value);

/* Sets the tally's `site`. With @may_settle, one that has none gets it from what it holds. */
int site_read(struct tally *tally, const struct settings *settings, bool may_settle);

/* With no site yet, a library has a title list and no delivery notes. */
bool site_is_library(const struct tally *tally, const struct pubscan_options *options);

/* Gives a tally that has none the site that it is being used as. */
int site_settle(struct tally *tally, const struct pubscan_options *options);

/* The shop's, by the tally at @path, which need not be open or even there. @path may be NULL. */
const struct catalogue *preferences_language(const char *path, const struct settings *settings);

#endif
