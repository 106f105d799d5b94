// SPDX-License-Identifier: MIT
/* An event as a line that reads at a glance. */
#include <inttypes.h>
#include <string.h>
#include <time.h>

#include "client/terminal/message.h"
#include "print.h"

#define DOT " · "
#define CANDIDATES_SHOWN 3

struct phrase {
	const char *word;
	const char *text;
};

/* The word itself stands in for one that a newer daemon sends. */
static const struct phrase phrases[] = {
	{ "on-sale", "on sale" },
	{ "no-addon", "no add-on scanned, so the issue is unknown" },
	{ "invalid-addon", "the add-on names no issue" },
	{ "unknown-scheme", "no rule gives the issue" },
	{ "used", "used copy" },
	{ "desk", "desk copy" },
	{ "range-unknown", "outside the known ISBN ranges" },
	{ "weekday-unknown", "weekday unknown" },
	{ "periodicity-unknown", "periodicity unknown" },
	{ "issue-old", "unusually old: check the year" },
	{ "issue-future", "unusually far ahead: check the add-on" },
	{ "periodicity-inferred", "periodicity inferred from past scans" },
	{ "weekday-conflict", "the barcode's weekday is not the one that was given" },
	{ "age", "age-restricted" },
	{ "clock-unset", "this machine's clock is wrong" },
	{ "converted", "converted by the scanner" },
	{ "raw-binary", "holds bytes that are not text" },
	{ "scans-lost", "scans were lost before this one" },
	{ "missed-scans", "scans were missed before this one" },
	{ "keys-unmapped", "some keys have no character: check the scanner's layout" },
};

static const char *text_of(const struct pubscan_value *record, const char *name)
{
	return pubscan_value_string(pubscan_value_find(record, name));
}

static bool field_is(const struct pubscan_value *record, const char *name, const char *text)
{
	return strcmp(text_of(record, name) ?: "", text) == 0;
}

/* Nothing if @text is NULL. */
static void put_after(FILE *out, const char *before, const char *text)
{
	if (!text)
		return;
	fputs(before, out);
	message_put(out, text);
}

static void put_phrase(FILE *out, const char *word)
{
	const char *text = word;

	for (size_t i = 0; word && i < ARRAY_SIZE(phrases); i++)
		if (strcmp(word, phrases[i].word) == 0)
			text = phrases[i].text;
	put_after(out, DOT, text);
}

static bool read_day(const char *text, struct tm *day)
{
	*day = (struct tm){ 0 };
	return text && strptime(text, "%Y-%m-%d", day);
}

/* @parts has w for the weekday, and d, m and y, in that order. */
static void put_day(FILE *out, const struct tm *day, const char *parts)
{
	for (const char *part = parts; *part; part++) {
		char name[32];

		if (part > parts)
			fputc(' ', out);
		if (*part == 'd' || *part == 'y')
			fprintf(out, "%d", *part == 'd' ? day->tm_mday : day->tm_year + 1900);
		else if (strftime(name, sizeof(name), *part == 'w' ? "%A" : "%B", day))
			fputs(name, out);
	}
}

/* Says what both ends share only once: "14–20 December 2026", "May–June 2026". */
static void put_period(FILE *out, const struct tm *start, const struct tm *end, bool days)
{
	bool one_year = start->tm_year == end->tm_year;
	bool one_month = one_year && start->tm_mon == end->tm_mon;

	if (days && one_month && start->tm_mday == end->tm_mday) {
		put_day(out, start, "wdmy");
		return;
	}
	if (days || !one_month) {
		const char *parts = one_month ? "d" : one_year ? "dm" : "dmy";

		put_day(out, start, parts + !days);
		fputs(strlen(parts + !days) > 1 ? " – " : "–", out);
	}
	put_day(out, end, days ? "dmy" : "my");
}

/* Whether @text has this @shape, in which 9 is any digit. */
static bool has_shape(const char *text, const char *shape)
{
	for (; *shape; text++, shape++)
		if (*shape == '9' ? *text < '0' || *text > '9' : *text != *shape)
			return false;
	return !*text;
}

static bool is_whole_months(const struct tm *start, const struct tm *end)
{
	struct tm next = *end;

	next.tm_mday++;
	timegm(&next);
	return start->tm_mday == 1 && next.tm_mday == 1;
}

void print_issue(FILE *out, const struct pubscan_value *record)
{
	const char *issue = text_of(record, "issue") ?: "";
	int64_t year = pubscan_value_integer(pubscan_value_find(record, "issue_year"));
	int64_t number = pubscan_value_integer(pubscan_value_find(record, "issue_number"));
	bool week = has_shape(issue, "9999-W99");
	struct tm start, end;

	if (!read_day(text_of(record, "issue_start"), &start) ||
	    !read_day(text_of(record, "issue_end"), &end) || has_shape(issue, "9999")) {
		message_put(out, issue);
		if (year)
			fprintf(out, " of %" PRId64, year);
		return;
	}
	if (!week && !has_shape(issue, "9999-99") && !has_shape(issue, "9999-99-99")) {
		message_put(out, issue);
		fputs(", ", out);
	} else if (number) {
		fprintf(out, "No. %" PRId64 ", ", number);
	}
	if (week)
		fprintf(out, "week %s, ", issue + 6 + (issue[6] == '0'));
	put_period(out, &start, &end, week || !is_whole_months(&start, &end));
}

static void put_candidates(FILE *out, const struct pubscan_value *candidates)
{
	int count = 0;

	fputs(DOT "periodicity unknown", out);
	pubscan_value_foreach(candidate, candidates) {
		if (++count > CANDIDATES_SHOWN)
			continue;
		put_after(out, count == 1 ? ": if " : "; if ", text_of(candidate, "periodicity"));
		fputs(", ", out);
		print_issue(out, candidate);
	}
	if (count > CANDIDATES_SHOWN)
		fprintf(out, "; %d more", count - CANDIDATES_SHOWN);
}

static void put_likely(FILE *out, const char *issue, const struct tm *start)
{
	fputs(DOT "probably ", out);
	if (has_shape(issue, "9999-W99")) {
		fprintf(out, "week %s, from ", issue + 6 + (issue[6] == '0'));
		put_day(out, start, "dmy");
	} else {
		put_day(out, start, has_shape(issue, "9999-99") ? "my" : "wdmy");
	}
}

static void put_issue(FILE *out, const struct pubscan_value *root)
{
	struct tm day;

	if (text_of(root, "issue")) {
		fputs(DOT, out);
		print_issue(out, root);
	} else if (read_day(text_of(root, "likely_start"), &day)) {
		put_likely(out, text_of(root, "likely_issue") ?: "", &day);
		put_after(out, DOT "a guess from add-on ", text_of(root, "addon"));
	} else if (text_of(root, "issue_status") && read_day(text_of(root, "on_sale"), &day)) {
		fputs(DOT "issue of ", out);
		put_day(out, &day, "dmy");
	} else {
		put_after(out, DOT "add-on ", text_of(root, "addon"));
		if (field_is(root, "issue_status", "ambiguous"))
			put_candidates(out, pubscan_value_find(root, "candidates"));
		else
			put_phrase(out, text_of(root, "issue_status"));
		put_after(out, ": ", text_of(root, "advice"));
	}
}

static void put_sale_status(FILE *out, const struct pubscan_value *root)
{
	struct tm off_sale;

	if (field_is(root, "sale_status", "off-sale") &&
	    read_day(text_of(root, "off_sale"), &off_sale)) {
		fputs(DOT "off sale since ", out);
		put_day(out, &off_sale, "dmy");
	} else {
		put_phrase(out, text_of(root, "sale_status"));
	}
}

static void put_code(FILE *out, const struct pubscan_value *root)
{
	static const struct phrase names[] = {
		{ "isbn", "ISBN " }, { "ismn", "ISMN " }, { "issn", "ISSN " }, { "gtin", "GTIN " }
	};
	const char *variant = text_of(root, "variant"), *gtin = text_of(root, "gtin");
	size_t i = 0;

	if (text_of(root, "title")) {
		message_put(out, text_of(root, "title"));
		fputs(DOT, out);
	}
	while (i < ARRAY_SIZE(names) - 1 && !text_of(root, names[i].word))
		i++;
	put_after(out, names[i].text, text_of(root, names[i].word));
	if (variant && strcmp(variant, "00") != 0)
		put_after(out, " variant ", variant);
	if (strlen(gtin) == 14 && i < ARRAY_SIZE(names) - 1)
		put_after(out, DOT "carton ", gtin);
	put_after(out, DOT, text_of(root, "isbn_group"));
	put_issue(out, root);
	put_sale_status(out, root);
	put_after(out, DOT, text_of(root, "price"));
	put_after(out, " ", text_of(root, "currency"));
	put_after(out, DOT "cover price ", text_of(root, "cover_price"));
	put_after(out, " ", text_of(root, "cover_currency"));
	put_after(out, DOT "from ", text_of(root, "supplier"));
	put_phrase(out, text_of(root, "copy"));
	put_phrase(out, text_of(root, "restriction"));
}

void print_human(FILE *out, const struct pubscan_event *event)
{
	const struct pubscan_value *root = pubscan_event_root(event);

	if (text_of(root, "gtin")) {
		put_code(out, root);
	} else {
		put_after(out, "", text_of(root, "raw"));
		put_after(out, DOT, text_of(root, "kind"));
		put_after(out, DOT, text_of(root, "local"));
		put_after(out, ": ", text_of(root, "error"));
	}
	pubscan_value_foreach(other, pubscan_value_find(root, "alternatives")) {
		put_after(out, DOT "could be GTIN ", text_of(other, "gtin"));
		put_after(out, "+", text_of(other, "addon"));
	}
	pubscan_value_foreach(warning, pubscan_value_find(root, "warnings"))
		put_phrase(out, pubscan_value_string(warning));
	fputc('\n', out);
}
