// SPDX-License-Identifier: MIT
#include "periodicity.h"

const char periodicity_expected[] = "daily, weekly, fortnightly, monthly, bimonthly, quarterly, "
				    "seasonal, half-yearly, annual or numbered";

static const struct {
	const char *name;
	struct span span;
} periodicities[] = {
	[DAILY] = { "daily", { 1, 0 } },
	[WEEKLY] = { "weekly", { 7, 0 } },
	[FORTNIGHTLY] = { "fortnightly", { 14, 0 } },
	[MONTHLY] = { "monthly", { 0, 1 } },
	[BIMONTHLY] = { "bimonthly", { 0, 2 } },
	[QUARTERLY] = { "quarterly", { 0, 3 } },
	[SEASONAL] = { "seasonal", { 0, 3 } },
	[HALF_YEARLY] = { "half-yearly", { 0, 6 } },
	[ANNUAL] = { "annual", { 0, 12 } },
	[NUMBERED] = { "numbered", { 0, 0 } },
	[TWICE_MONTHLY] = { "twice monthly", { 0, 0 } },
	[TCVN_HALF_MONTHLY] = { "nửa tháng", { 0, 0 } },
};

const char *periodicity_name(enum periodicity periodicity)
{
	return periodicities[periodicity].name;
}

struct span periodicity_span(enum periodicity periodicity)
{
	return periodicities[periodicity].span;
}
