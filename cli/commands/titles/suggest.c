// SPDX-License-Identifier: MIT
#include "suggest.h"

#include <errno.h>
#include <string.h>

#include "client/terminal/csv_cell.h"
#include "client/terminal/message.h"
#include "core/common/calendar.h"
#include "core/rhythm/infer.h"

/**
 * struct suggestion - one row
 * @profile: NULL where the title needs none of its own
 */
struct suggestion {
	const char *code;
	const char *name;
	const struct profile *profile;
	const struct finding *finding;
};

static void print_evidence(const struct finding *finding)
{
	char first[CALENDAR_TEXT_SIZE], last[CALENDAR_TEXT_SIZE];

	calendar_format(finding->first, first);
	calendar_format(finding->last, last);
	if (finding->issues)
		printf("%lu of %lu sales fit %d issue%s", finding->fitting, finding->copies,
		       finding->issues, finding->issues == 1 ? "" : "s");
	else
		printf("%lu sales count up at no steady pace", finding->copies);
	printf(" from %s to %s", first, last);
}

/* Under `pl`, a title whose variant is no year would be dated years back. */
static const struct profile *fitting_profile(const struct suggestion *row)
{
	int year = calendar_date(row->finding->last).year, digit = (int)row->finding->edition / 10;

	if (row->profile && row->profile->year_in_variant && digit != year % 10 &&
	    digit != (year + 1) % 10)
		return profile_find("gs1");
	return row->profile;
}

static void print_row(const struct suggestion *row)
{
	const struct rhythm *rhythm = &row->finding->rhythm;
	const char *pattern = rhythm->pattern ?: "";

	printf("%s,", row->code);
	if (row->name)
		csv_cell_print(stdout, "", row->name, ',');
	printf("%s%s,%s,%.0d,%s,%s,%.0d,", row->name ? "" : ",",
	       periodicity_name(rhythm->periodicity),
	       row->profile ? fitting_profile(row)->name : "", rhythm->weekday,
	       rhythm->addon_len == 2 ? pattern : "", rhythm->addon_len == 5 ? pattern : "",
	       rhythm->lead > 0 ? rhythm->lead : 0);
	print_evidence(row->finding);
	printf(",%.0d\n", rhythm->off_sale_days);
}

/* Returns whether it had anything to say. */
static bool print_title(const struct seen_title *title, const struct inference *inference,
			const struct profile *given)
{
	char code[GTIN_SIZE];
	struct suggestion row = { code, title->note, given, &inference->whole };
	bool said = false;

	if (inference->whole.rhythm.periodicity) {
		seen_title_gtin(title, inference->whole.edition, code);
		/* The ISSN also covers the variant that the next change of price brings. */
		if (identifier_kind(code))
			identifier_issn(title->stem, code);
		if (inference->weekday_in_variant && !(given && given->variant))
			row.profile = profile_find("uk");
		print_row(&row);
		return true;
	}
	for (row.finding = inference->editions;
	     row.finding < inference->editions + inference->count; row.finding++) {
		if (!row.finding->rhythm.periodicity)
			continue;
		seen_title_gtin(title, row.finding->edition, code);
		print_row(&row);
		said = true;
	}
	return said;
}

static void print_summary(const struct history *history, size_t found)
{
	size_t titles = sightings_titles(&history->sightings);

	fflush(stdout);
	if (titles)
		message_error("%zu of %zu periodicals show a rhythm%s", found, titles,
			      found < titles ?
				      "; the others need more sales, or follow no known rule" :
				      "");
	else
		message_error("no sale has a periodical's barcode with its add-on");
	if (history->no_addon > history->sales)
		message_error("%zu sales of periodicals have no add-on: does the till cut it off?",
			      history->no_addon);
}

int suggest_titles(struct history *history, const struct profile *profile)
{
	size_t found = 0;

	puts("code,title,periodicity,profile,weekday,addon2,addon5,lead_days,evidence,off_sale_days");
	for (size_t i = 0; i < sightings_titles(&history->sightings); i++) {
		struct seen_title *title = sightings_title(&history->sightings, i);
		const struct profile *chosen = profile_choose(title->stem, profile);
		CLEANUP(freep)
		struct inference *inference = inference_make(&history->sightings, title, chosen);

		if (!inference) {
			message_error("out of memory");
			return -ENOMEM;
		}
		found += print_title(title, inference, chosen == profile ? profile : NULL);
	}
	print_summary(history, found);
	return 0;
}
