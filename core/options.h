/* SPDX-License-Identifier: MIT */
#ifndef CORE_OPTIONS_H
#define CORE_OPTIONS_H

#include <pubscan.h>

#include "profile.h"

/* What is not set is 0. */
struct pubscan_options {
	int on;
	const struct profile *profile;
	enum periodicity periodicity;
	int weekday;
	const struct pubscan_titles *titles;
	const struct pubscan_ranges *ranges;
};

#endif
