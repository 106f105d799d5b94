/* SPDX-License-Identifier: MIT */
/* What past sales show of how a title is barcoded. */
#ifndef CORE_RHYTHM_RHYTHM_H
#define CORE_RHYTHM_RHYTHM_H

#include <stdint.h>

#include "core/issue/profile.h"

/* Older sales than this count for nothing. */
#define RHYTHM_MEMORY_DAYS 448

/* Added to the value of a five-digit add-on, to tell 00051 from 51. */
#define FIVE_DIGITS 100000

/**
 * struct sighting - the copies with one barcode that were sold on one day
 * @edition: the digits between the title's stem and the check digit, such as an ISSN's variant
 */
struct sighting {
	int32_t day;
	uint32_t addon;
	uint16_t edition;
	uint16_t count;
};

/**
 * struct rhythm - the columns that a title list would need
 * @pattern: a literal, or NULL where it is the profile's own
 * @weekday: of a daily whose add-on names only the week
 * @lead: LEAD_DEFAULT where that is enough
 * @off_sale_days: from the end of an issue's period until the next has taken over
 */
struct rhythm {
	enum periodicity periodicity;
	size_t addon_len;
	const char *pattern;
	int weekday;
	int lead;
	int off_sale_days;
};

#endif
