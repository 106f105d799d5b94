// SPDX-License-Identifier: MIT
#include "days.h"

#include <stdio.h>

#include "core/common/date_text.h"
#include "core/common/key_map.h"
#include "core/common/text.h"
#include "core/deliveries/heading.h"
#include "wording.h"

#define LABEL_WORDS 3

/* A heading's only day keeps its label when "Delivery of" becomes "Top-up of". */
static uint32_t hash_label(const char *words, bool is_only)
{
	char wording[WORDING_SIZE];
	const char *last;
	int spaces = 0;

	wording_start(wording);
	wording_add(wording, words);
	if (is_only)
		wording_take_out(wording, "");
	last = wording + strlen(wording);
	while (last > wording && spaces <= LABEL_WORDS)
		spaces += *--last == ' ';
	return key_hash(KEY_HASH_START, last, strlen(last));
}

static void add_day(struct days *days, struct date_reading reading, unsigned int order,
		    uint32_t label)
{
	struct found_day *found = &days->all[days->count++];

	for (const struct found_day *each = days->all; each < found; each++)
		label += each->label == label;
	found->label = label;
	found->day = date_text_in_order(reading, order);
	days->needs_order |= reading.day_first && !found->day;
}

struct days days_find(const char *heading, const char *name, unsigned int order, enum column column)
{
	struct date_reading reading;
	struct days days = { 0 };

	for (const char *start = heading;
	     days.count < DAYS_MAX && date_text_next(&heading, &reading); start = heading) {
		const char *line = memrchr(start, '\n', heading - start) ?: start;
		char words[WORDING_SIZE];
		int rank;

		snprintf(words, sizeof(words), "%.*s", (int)(heading - line), line);
		if (heading_leads_to_deadline(start, heading))
			reading = (struct date_reading){ 0 };
		add_day(&days, reading, order,
			hash_label(words, !days.count && !date_text_has_date(heading)));
		words[strcspn(words, "0123456789")] = '\0';
		days.all[days.in_heading++].is_named =
			column_find(words, COLUMN_BIT(column), &rank) == column;
	}
	while (days.count < DAYS_MAX && date_text_next(&name, &reading))
		add_day(&days, reading, order, 0);
	return days;
}

int days_likeliest(const struct days *days)
{
	int first = 0;

	for (const struct found_day *each = days->all; each < days->all + days->count; each++) {
		if (each->is_named && each->day)
			return each->day;
		first = first ?: each->day;
	}
	return first;
}

void days_memorise(const struct days *days, int day, char memo[DAY_MEMO_SIZE])
{
	size_t len = 0;

	*memo = '\0';
	for (size_t i = 0; day && i < days->count && !(len && i == days->in_heading); i++) {
		if (days->all[i].day != day)
			continue;
		if (!len || days->all[i].is_named)
			len = snprintf(memo, DAY_MEMO_SIZE, "%zu", i + 1);
		len += snprintf(memo + len, DAY_MEMO_SIZE - len, " %08x", days->all[i].label);
		if (days->all[i].is_named)
			return;
	}
}

int days_recognise(const struct days *days, const char *memo)
{
	int place, day = 0;

	if (text_integer(memo, 1, DAYS_MAX, &place))
		return days->all[place - 1].day;
	for (const struct found_day *each = days->all; each < days->all + days->count; each++) {
		char label[10];

		snprintf(label, sizeof(label), " %08x", each->label);
		if (!strstr(memo, label))
			continue;
		if (day && day != each->day)
			return 0;
		day = each->day;
	}
	return day;
}
