/* SPDX-License-Identifier: MIT */
/* What is behind the public struct pubscan_options. core/options.c has its functions. */
#ifndef CORE_PUBLICATION_OPTIONS_H
#define CORE_PUBLICATION_OPTIONS_H

#include <pubscan.h>

#include "core/identifier/local_codes.h"
#include "core/rhythm/rhythm.h"

/* Where the daemon's inferred rhythms come from. @find is false if @gtin has none. */
struct rhythm_source {
	bool (*find)(void *data, const char *gtin, struct rhythm *rhythm);
	void *data;
};

/* What is not set is 0. */
struct pubscan_options {
	int on;
	const struct profile *profile;
	enum periodicity periodicity;
	int weekday;
	const struct pubscan_titles *titles;
	const struct pubscan_deliveries *deliveries;
	const struct pubscan_ranges *ranges;
	struct rhythm_source rhythms;
	char local_codes[LOCAL_CODES_SIZE];
};

#endif
