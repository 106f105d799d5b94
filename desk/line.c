// SPDX-License-Identifier: MIT
#include "line.h"

#include <string.h>

#include "core/common/calendar.h"
#include "status.h"

void line_read(struct tally_line *line, sqlite3_stmt *row)
{
	*line = (struct tally_line){ .delivered = -1, .sold = -1, .consignment = -1 };
	for (int i = 0; i < LINE_TEXTS; i++)
		line->texts[i] = sql_text(row, i);
}

struct tally_line *line_copy(const struct tally_line *line)
{
	size_t size = sizeof(*line);
	struct tally_line *made;
	char *text;

	for (size_t i = 0; i < LINE_TEXTS; i++)
		size += strlen(line->texts[i]) + 1;
	made = malloc(size);
	if (!made)
		return NULL;
	*made = *line;
	text = (char *)(made + 1);
	for (size_t i = 0; i < LINE_TEXTS; i++) {
		made->texts[i] = text;
		text = stpcpy(text, line->texts[i]) + 1;
	}
	return made;
}

void line_add_figures(struct tally_line *line)
{
	const char *price = *line->net_price ? line->net_price : line->price;
	bool due = line_has_status(line, STATUS_DUE);
	struct money credit = { 0 };

	line->sold = -1;
	if (line->delivered >= 0 && (due || line_has_status(line, STATUS_NOT_SCANNED)))
		line->sold = line->delivered - line->earlier - line->copies;
	if (due && *price) {
		money_add(&credit, price, line->copies);
		money_format(money_round(credit, money_decimals(line->currency)), line->credit);
	}
}

const char *line_name(const struct tally_line *line)
{
	return *line->title ? line->title : *line->code ? line->code : line->barcode;
}

const char *line_issue(const struct tally_line *line, char text[LINE_ISSUE_SIZE])
{
	if (!*line->on_sale || strcmp(line->on_sale, line->issue) == 0)
		return line->issue;
	snprintf(text, LINE_ISSUE_SIZE, "%s of %s", *line->issue ? line->issue : "issue",
		 line->on_sale);
	return text;
}

bool line_has_status(const struct tally_line *line, const char *status)
{
	return status_is(line->status, status);
}

bool line_is_overdue(const struct tally_line *line, int date)
{
	char text[CALENDAR_TEXT_SIZE];

	calendar_format(date, text);
	return line_has_status(line, STATUS_DUE) && *line->deadline &&
	       strcmp(line->deadline, text) < 0;
}

static int count_characters(const char *text)
{
	int count = 0;

	for (; *text; text++)
		count += (*text & 0xc0) != 0x80;
	return count;
}

enum note_part line_part(const struct tally_line *line)
{
	if (line_has_status(line, STATUS_DUE))
		return NOTE_DUE;
	return line_has_status(line, STATUS_NOT_SCANNED) ? NOTE_NOT_SCANNED : NOTE_APART;
}

int line_compare(const struct tally_line *one, const struct tally_line *other)
{
	const int differences[] = {
		!*one->supplier - !*other->supplier,
		strcasecmp(one->supplier, other->supplier),
		(int)line_part(one) - (int)line_part(other),
		strcmp(one->status, other->status),
		strcasecmp(one->title, other->title),
		strcmp(one->code, other->code),
		strcmp(one->issue_start, other->issue_start),
		/* So that part 9 comes before part 10. */
		count_characters(one->issue) - count_characters(other->issue),
		strcmp(one->issue, other->issue),
		strcmp(one->barcode, other->barcode),
		strcmp(one->on_sale, other->on_sale),
	};

	for (size_t i = 0; i < ARRAY_SIZE(differences); i++)
		if (differences[i])
			return differences[i];
	return (one->made > other->made) - (one->made < other->made);
}
