// SPDX-License-Identifier: MIT
#include <string.h>

#include "host/common/clock_floor.h"
#include "host/settings/file.h"
#include "host/settings/lists.h"
#include "checks.h"

#define FAULTS_SHOWN 3
/* The agency adds ranges every few weeks. */
#define RANGES_OLD_DAYS 365

struct faults {
	struct checkup *checkup;
	unsigned int count;
};

static void on_fault(void *data, const char *file, unsigned long line, const char *cause,
		     const char *remedy)
{
	struct faults *faults = data;
	char place[32] = "", advice[512];

	if (line)
		snprintf(place, sizeof(place), ":%lu", line);
	snprintf(advice, sizeof(advice), "Remedy: %s.", remedy ?: "correct the file or its name");
	if (++faults->count <= FAULTS_SHOWN || !line)
		report_problem(faults->checkup, advice, "%s%s: %s", file, place, cause);
}

static void check_ranges(struct checkup *checkup, const char *date)
{
	struct tm day = { 0 };

	strptime(date, "%Y-%m-%d", &day);
	if (difftime(time(NULL), timegm(&day)) <= RANGES_OLD_DAYS * 86400.0)
		report_fine("the ISBN ranges are of %s", date);
	else
		report_problem(
			checkup,
			"New ISBNs may come without hyphens. Download RangeMessage.xml from\n"
			"https://www.isbn-international.org/range_file_generation\n"
			"and name it as `ranges` in the settings.",
			"the ISBN ranges are old: they are of %s", date);
}

static void check_clock(struct checkup *checkup)
{
	struct clock_doubt doubt;
	char remedy[sizeof(doubt)];

	if (!clock_floor_doubt(clock_floor(), &doubt))
		return;
	snprintf(remedy, sizeof(remedy), "%s\n%s", doubt.if_wrong, doubt.if_right);
	report_problem(checkup, remedy, "%s", doubt.cause);
}

static void check_profile(const struct settings *settings)
{
	if (strcasecmp(settings->language, "uk") == 0 && strcasecmp(settings->profile, "uk") == 0)
		report_note("'language = uk' is Ukrainian, but 'profile = uk' is Britain's rules; "
			    "write 'profile = ua' for Ukraine's, or 'profile = gb' if it is meant");
}

void check_files(struct checkup *checkup, const char *config)
{
	CLEANUP(lists_clear) struct lists lists = { 0 };
	struct faults faults = { checkup, 0 };

	check_clock(checkup);
	if (settings_load(&checkup->settings, config, on_fault, &faults) < 0)
		return;
	report_fine("the settings in %s", config ?: SETTINGS_PATH);
	check_profile(checkup->settings);
	lists_load(&lists, checkup->settings, &(struct lists_overrides){ 0 }, on_fault, &faults);
	if (faults.count > FAULTS_SHOWN)
		report_problem(
			checkup,
			"'pubscan titles check' and 'pubscan deliveries check' list them all.",
			"the lists have %u faults", faults.count);
	if (lists.titles)
		report_fine("titles in the list: %zu", pubscan_titles_count(lists.titles));
	else if (!faults.count)
		report_fine("there is no " TITLES_PATH
			    " yet; 'pubscan titles suggest' can make one");
	check_ranges(checkup, pubscan_ranges_date(lists.ranges));
}
