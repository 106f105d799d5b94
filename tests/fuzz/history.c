// SPDX-License-Identifier: MIT
/* A table of sales, and the rhythms that are inferred from it. */
#include "core/common/input_file.h"
#include "core/history/history.h"
#include "core/rhythm/infer.h"
#include "core/table/describe.h"
#include "fuzz.h"

static void check_finding(const struct finding *finding)
{
	const struct rhythm *rhythm = &finding->rhythm;
	char pattern[ADDON_SIZE];

	assert(!rhythm->periodicity || !rhythm->pattern ||
	       !scheme_parse(rhythm->pattern, rhythm->addon_len, pattern));
	assert(rhythm->weekday <= 7 && finding->fitting <= finding->copies);
}

static bool wants_serials(void *data, const struct code *code)
{
	(void)data;
	return *code->gtin == '9';
}

static int check_sale(void *data, const struct sale *sale)
{
	assert(!sale->code || (sale->day > 0 && wants_serials(data, sale->code)));
	return 0;
}

/* The text is also tried as the statuses. */
static void read_roll(struct table_source source, const u8 *data, size_t size)
{
	CLEANUP(freep) char *text = strndup((const char *)data, size);
	CLEANUP(pubscan_event_freep) struct pubscan_event *glance = NULL;
	struct till_roll roll = { check_sale, wants_serials, .data = NULL };
	char statuses[64] = "";
	struct table table;

	statuses_merge(statuses, sizeof(statuses), text);
	assert(!*statuses || statuses_are_valid(statuses));
	source.statuses = statuses;
	if (till_roll_open(&table, &source, input_file_open(&source.reporter)) == 0)
		till_roll_read(&roll, &table);
	assert(roll.rows.other_goods + roll.rows.cancelled + roll.rows.unreadable <= roll.rows.all);
	if (pubscan_event_new(&glance) == 0)
		table_glance(&table, glance);
	table_close(&table);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	size_t problems = 0;
	struct table_source source = { .reporter = { as_file(data, size), check_problem, &problems,
						     NULL } };
	struct history history = { .keep_names = true };
	int r = history_read(&history, &source, input_file_open(&source.reporter));

	assert(problems >= (r < 0 ? 1 : history.bad));
	for (size_t i = 0; i < sightings_titles(&history.sightings); i++) {
		CLEANUP(freep)
		struct inference *inference =
			inference_make(&history.sightings, sightings_title(&history.sightings, i),
				       profile_at(size % 11));

		check_finding(&inference->whole);
		for (size_t j = 0; j < inference->count; j++)
			check_finding(&inference->editions[j]);
	}
	read_roll(source, data, size);
	sightings_forget(&history.sightings, 739900, 3);
	sightings_clear(&history.sightings);
	return 0;
}
