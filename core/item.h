/* SPDX-License-Identifier: MIT */
/* A code together with all that the title list, the options and its prefix say of it. */
#ifndef CORE_ITEM_H
#define CORE_ITEM_H

#include "options.h"
#include "reading.h"
#include "titles/table.h"

/**
 * struct item - what is settled before the add-on is read
 * @title: blank if the list lacks the code
 * @profile_given: @profile is not just the default for the prefix
 * @weekday_in_variant: the schedule's weekday is, or would be, read from the variant
 */
struct item {
	struct code code;
	struct title title;
	enum kind kind;
	const struct market *market;
	const struct profile *profile;
	bool profile_given;
	struct schedule schedule;
	bool weekday_in_variant;
};

void item_resolve(struct item *item, const struct pubscan_options *options,
		  const struct code *code);

/* Whether the main code holds the month, by the market's `date`. */
bool item_has_date_in_code(const struct item *item);

/* Adds every field from `kind` on. */
void item_describe(const struct item *item, const struct pubscan_options *options,
		   struct pubscan_event *event);

/* Adds `issue_status` and what goes with it. */
void serial_describe(const struct item *item, struct pubscan_event *event);

/* Puts the reading that the title list has first. Returns the first, or NULL if there is none. */
const struct code *item_choose(struct readings *readings, const struct pubscan_titles *titles);

#endif
