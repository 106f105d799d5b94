/* SPDX-License-Identifier: MIT */
/* A code together with all that the title list, the options and its prefix say of it. */
#ifndef CORE_PUBLICATION_PUBLICATION_H
#define CORE_PUBLICATION_PUBLICATION_H

#include "core/deliveries/store.h"
#include "core/identifier/possible_codes.h"
#include "core/titles/layers.h"
#include "options.h"

/**
 * struct publication - all that is known before the add-on is read
 * @title: blank unless it @is_listed
 * @profile_given: the title or the options named @profile; else it is the prefix's default
 * @weekday_in_variant: the profile keeps a daily's weekday in the variant
 * @weekday_conflict: the list or the options give a weekday, and the barcode another
 * @inferred: the periodicity comes from past scans
 * @delivery: NULL if there is none. Its title and price are then in @title
 * @issue_name: the delivery's, or NULL
 * @symbology: the scanner's AIM id, which the caller may set; or NULL
 */
struct publication {
	struct code code;
	struct title title;
	bool is_listed;
	enum kind kind;
	const struct market *market;
	const struct profile *profile;
	bool profile_given;
	struct schedule schedule;
	bool weekday_in_variant;
	bool weekday_conflict;
	bool inferred;
	const struct delivery *delivery;
	const char *issue_name;
	const char *symbology;
};

void publication_resolve(struct publication *publication, const struct pubscan_options *options,
			 const struct code *code);

/* Makes @delivery the one that the copy is of. Call it once, on a publication that has none. */
void publication_take_delivery(struct publication *publication,
			       const struct pubscan_deliveries *deliveries,
			       const struct delivery *delivery);

/* A day on which its issue was current: a delivery knows that better than a late scan. */
static inline int publication_day(const struct publication *publication)
{
	const struct delivery *delivery = publication->delivery;

	return delivery && delivery->since ? delivery->since : publication->schedule.on;
}

/* How an add-on of @len digits is read. The pattern is NULL if that is unknown. */
struct scheme publication_scheme(const struct publication *publication, size_t len);

bool publication_has_year_in_variant(const struct publication *publication);

/* As scheme_decode() for the add-on, with the year that the variant may hold. */
bool publication_read_addon(const struct publication *publication, const struct scheme *scheme,
			    const struct schedule *schedule, struct issue *issue);

/*
 * Moves the first code that the title list has to the front. Returns the code that the event is
 * about, or NULL if the input is text or invalid.
 */
const struct code *publication_choose_code(struct possible_codes *possible,
					   const struct pubscan_titles *titles);

#endif
