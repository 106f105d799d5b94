/* SPDX-License-Identifier: MIT */
/* The ISBN ranges. A key is an ISBN-13 less its check digit, counted from 978-000000000. */
#ifndef CORE_IDENTIFIER_RANGES_TABLE_H
#define CORE_IDENTIFIER_RANGES_TABLE_H

#include <pubscan.h>

#include "core/common/calendar.h"

struct key_span {
	uint32_t first;
	uint32_t last;
};

struct range {
	struct key_span keys;
	uint8_t group_len;
	uint8_t registrant_len;
};

struct range_group {
	struct key_span keys;
	const char *name;
};

/* Both arrays are sorted, and their spans do not overlap. */
struct pubscan_ranges {
	char date[CALENDAR_TEXT_SIZE];
	const struct range *ranges;
	size_t n_ranges;
	const struct range_group *groups;
	size_t n_groups;
};

extern const struct pubscan_ranges ranges_built_in;

#endif
