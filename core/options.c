// SPDX-License-Identifier: MIT
/* The library's functions for options. */
#include <errno.h>
#include <stdlib.h>

#include "core/common/calendar.h"
#include "core/common/date_text.h"
#include "core/common/text.h"
#include "core/issue/frequency.h"
#include "core/publication/options.h"

/* Each takes "" to unset, and returns whether the option is then set. */
static bool set_on(struct pubscan_options *options, const char *value)
{
	options->on = date_text_day(value);
	return options->on;
}

static bool set_profile(struct pubscan_options *options, const char *value)
{
	options->profile = profile_find(value);
	return options->profile;
}

static bool set_periodicity(struct pubscan_options *options, const char *value)
{
	options->periodicity = frequency_parse(value);
	return options->periodicity;
}

static bool set_weekday(struct pubscan_options *options, const char *value)
{
	options->weekday = date_text_weekday(value);
	return options->weekday;
}

static bool set_local_codes(struct pubscan_options *options, const char *value)
{
	bool valid = local_codes_are_valid(value);

	text_copy(options->local_codes, value, valid ? strlen(value) : 0);
	return valid;
}

static const struct named_option {
	const char *name;
	bool (*set)(struct pubscan_options *options, const char *value);
	const char *expected;
} named_options[] = {
	{ "on", set_on, date_text_expected },
	{ "profile", set_profile, profile_expected },
	{ "periodicity", set_periodicity, periodicity_expected },
	{ "weekday", set_weekday, date_text_weekdays_expected },
	{ "local_codes", set_local_codes, local_codes_expected },
};

static const struct named_option *find_option(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(named_options); i++)
		if (strcmp(name, named_options[i].name) == 0)
			return &named_options[i];
	return NULL;
}

int pubscan_options_new(struct pubscan_options **options)
{
	struct pubscan_options *made = calloc(1, sizeof(*made));

	if (!made)
		return -ENOMEM;
	*options = made;
	return 0;
}

void pubscan_options_free(struct pubscan_options *options)
{
	free(options);
}

int pubscan_options_set(struct pubscan_options *options, const char *name, const char *value)
{
	const struct named_option *option = find_option(name);
	struct pubscan_options changed = *options;

	if (!option)
		return -ENOENT;
	if (!option->set(&changed, value ?: "") && value)
		return -EINVAL;
	*options = changed;
	return 0;
}

const char *pubscan_options_expected(const char *name)
{
	const struct named_option *option = find_option(name);

	return option ? option->expected : NULL;
}

int pubscan_options_set_date(struct pubscan_options *options, int year, int month, int day)
{
	int on = calendar_checked_day(year, month, day);

	if (!on)
		return -EINVAL;
	options->on = on;
	return 0;
}

void pubscan_options_set_titles(struct pubscan_options *options,
				const struct pubscan_titles *titles)
{
	options->titles = titles;
}

void pubscan_options_set_deliveries(struct pubscan_options *options,
				    const struct pubscan_deliveries *deliveries)
{
	options->deliveries = deliveries;
}

void pubscan_options_set_ranges(struct pubscan_options *options,
				const struct pubscan_ranges *ranges)
{
	options->ranges = ranges;
}
