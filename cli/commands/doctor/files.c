// SPDX-License-Identifier: MIT
#include <string.h>

#include "cli/terminal/faults.h"
#include "core/common/key_map.h"
#include "host/common/clock_floor.h"
#include "host/event/field.h"
#include "host/settings/file.h"
#include "host/settings/lists.h"
#include "checks.h"

#define FAULTS_SHOWN 3
#define RELOAD "Run 'pubscan check', and once that passes, 'sudo systemctl reload pubscand'."
/* The agency adds ranges every few weeks. */
#define RANGES_OLD_DAYS 365

struct faults {
	struct checkup *checkup;
	unsigned int count;
};

static void report_in_file(struct checkup *checkup, enum level level, const char *file,
			   unsigned long line, const char *cause, const char *remedy)
{
	char place[32] = "", advice[512];

	if (line)
		snprintf(place, sizeof(place), ":%lu", line);
	snprintf(advice, sizeof(advice), "Remedy: %s.", remedy ?: FAULT_REMEDY);
	report(checkup, level, advice, "%s%s: %s", file, place, cause);
}

static void on_fault(void *data, const char *file, unsigned long line, const char *cause,
		     const char *remedy)
{
	struct faults *faults = data;

	if (!line || ++faults->count <= FAULTS_SHOWN)
		report_in_file(faults->checkup, LEVEL_PROBLEM, file, line, cause, remedy);
}

static void on_note(void *faults, const char *file, unsigned long line, const char *cause,
		    const char *remedy)
{
	report_in_file(((struct faults *)faults)->checkup, LEVEL_NOTE, file, line, cause, remedy);
}

static void count_the_rest(const struct faults *faults)
{
	if (faults->count > FAULTS_SHOWN)
		report_problem(faults->checkup, "'pubscan check' lists them all.",
			       "the %s have %u faulty lines", faults->checkup->check,
			       faults->count);
}

/* An older one does not say what it has. */
static bool can_compare(const struct checkup *checkup)
{
	return field_find(checkup->in_force, "settings_hash");
}

static bool is_in_force(const struct checkup *checkup, u64 hash)
{
	char text[KEY_HASH_TEXT_SIZE];

	return strcmp(checkup_fact(checkup, "hash"), key_hash_text(hash, text)) == 0;
}

static void compare_settings(struct checkup *checkup, const char *config, bool are_fine)
{
	if (strcmp(checkup_fact(checkup, "state"), "partial") == 0)
		report_problem(
			checkup, RELOAD,
			"the daemon has had no settings without a fault, and goes on without the faulty lines%s",
			checkup->settings->cards_in_doubt ? "; 'monitor --all' waits" : "");
	else if (can_compare(checkup) && !is_in_force(checkup, checkup->settings->hash))
		report_problem(checkup, RELOAD,
			       "the daemon has other settings: those that it loaded from %s at %s",
			       field_text(checkup->in_force, "settings"),
			       checkup_fact(checkup, "loaded"));
	else if (are_fine)
		report_fine(checkup, "the settings in %s", config ?: SETTINGS_PATH);
}

static void check_settings(struct checkup *checkup, const char *config)
{
	CLEANUP(settings_texts_clear) struct settings_texts texts = { 0 };
	unsigned int before = checkup->problems;
	struct faults faults = { checkup, 0 };

	checkup->check = "settings";
	if (settings_examine(&checkup->settings, &texts, config,
			     &(struct settings_reporter){ on_fault, on_note, &faults }) < 0) {
		report_problem(checkup, "", "out of memory");
		return;
	}
	count_the_rest(&faults);
	compare_settings(checkup, config, checkup->problems == before);
}

/* Fills an empty @lists with one @kind. False if that has a fault. */
static bool read_list(struct checkup *checkup, struct lists *lists, unsigned int kind)
{
	struct lists_overrides flags = { .titles = pubscan_event_string(checkup->in_force,
									"titles_flag") };
	unsigned int before = checkup->problems;
	struct faults faults = { checkup, 0 };

	lists_read(lists, &kind,
		   &(struct lists_source){ checkup->settings, &flags, on_fault, &faults,
					   .minds_empty = true });
	count_the_rest(&faults);
	return checkup->problems == before;
}

/* False if the daemon has another. A list that is empty is as good as none. */
static bool compare_list(struct checkup *checkup, const struct lists *lists, enum list_kind kind,
			 const char *name)
{
	unsigned long theirs = strtoul(checkup_fact(checkup, "count"), NULL, 10);
	size_t ours = 0;
	u64 hash = 0;

	lists_measure(lists, kind, &ours, &hash);
	if (!can_compare(checkup) || (!ours && !theirs) || is_in_force(checkup, hash))
		return true;
	if (theirs)
		report_problem(
			checkup, RELOAD,
			"the daemon has another %s than the files: the one that it loaded at %s, with a count of %lu",
			name, checkup_fact(checkup, "loaded"), theirs);
	else
		report_problem(checkup, RELOAD, "the daemon has not loaded the %s", name);
	return false;
}

static void check_titles(struct checkup *checkup)
{
	CLEANUP(lists_clear) struct lists lists = { 0 };
	bool is_fine;

	checkup->check = "titles";
	is_fine = read_list(checkup, &lists, LIST_TITLES);
	if (!compare_list(checkup, &lists, LIST_TITLES, "title list"))
		return;
	if (pubscan_titles_count(lists.titles) || (lists.titles && is_fine))
		report_fine(checkup, "titles in the list: %zu", pubscan_titles_count(lists.titles));
	else if (is_fine)
		report_fine(checkup, "there is no " TITLES_PATH
				     " yet; 'pubscan titles suggest' can make one");
}

/* The daemon takes up a change by itself. */
static void check_deliveries(struct checkup *checkup)
{
	CLEANUP(lists_clear) struct lists lists = { 0 };

	checkup->check = "deliveries";
	if (read_list(checkup, &lists, LIST_DELIVERIES) && lists.deliveries)
		report_fine(checkup, "the suppliers' notes");
}

static void check_ranges(struct checkup *checkup)
{
	CLEANUP(lists_clear) struct lists lists = { 0 };
	struct tm day = { 0 };
	const char *date;

	checkup->check = "ranges";
	if (!read_list(checkup, &lists, LIST_RANGES) ||
	    !compare_list(checkup, &lists, LIST_RANGES, "list of ISBN ranges"))
		return;
	date = pubscan_ranges_date(lists.ranges);
	strptime(date, "%Y-%m-%d", &day);
	if (difftime(time(NULL), timegm(&day)) <= RANGES_OLD_DAYS * 86400.0)
		report_fine(checkup, "the ISBN ranges are of %s", date);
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

	checkup->check = "clock";
	if (!clock_floor_doubt(clock_floor(), &doubt))
		return;
	snprintf(remedy, sizeof(remedy), "%s\n%s", doubt.if_wrong, doubt.if_right);
	report_problem(checkup, remedy, "%s", doubt.cause);
}

/* The daemon may have met a fault that we do not, as in a file that only root can read. */
static void check_last_reading(struct checkup *checkup, const char *name)
{
	checkup->check = "daemon";
	if (field_find(checkup->in_force, name))
		report_problem(
			checkup,
			"Mend that, see that the user pubscan may read the file, and reload.",
			"the daemon's last reading failed: %s",
			field_text(checkup->in_force, name));
}

void check_files(struct checkup *checkup, const char *config)
{
	const char *daemons = field_text(checkup->in_force, "settings");

	check_clock(checkup);
	if (!config && *daemons && strcmp(daemons, SETTINGS_PATH) != 0)
		config = daemons;
	check_settings(checkup, config);
	if (!checkup->settings)
		return;
	check_titles(checkup);
	check_deliveries(checkup);
	check_ranges(checkup);
	check_last_reading(checkup, "settings_fault");
	check_last_reading(checkup, "lists_fault");
}
