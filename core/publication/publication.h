/* SPDX-License-Identifier: MIT */
/* A code together with all that the title list, the options and its prefix say of it. */
#ifndef CORE_PUBLICATION_PUBLICATION_H
#define CORE_PUBLICATION_PUBLICATION_H

#include "core/identifier/possible_codes.h"
#include "core/titles/store.h"
#include "options.h"

/**
 * struct publication - all that is known before the add-on is read
 * @title: blank if the list lacks the code
 * @profile_given: the title or the options named @profile; else it is the prefix's default
 * @weekday_in_variant: the profile keeps a daily's weekday in the variant, and the title list
 *	gives none
 */
struct publication {
	struct code code;
	struct title title;
	enum kind kind;
	const struct market *market;
	const struct profile *profile;
	bool profile_given;
	struct schedule schedule;
	bool weekday_in_variant;
};

void publication_resolve(struct publication *publication, const struct pubscan_options *options,
			 const struct code *code);

/* Whether the main code holds the month, by the market's `date`. */
bool publication_has_date_in_code(const struct publication *publication);

/*
 * Moves the first code that the title list has to the front. Returns the code that the event is
 * about, or NULL if the input is text or invalid.
 */
const struct code *publication_choose_code(struct possible_codes *possible,
					   const struct pubscan_titles *titles);

#endif
