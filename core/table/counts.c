// SPDX-License-Identifier: MIT
#include "counts.h"

#include <stdio.h>

#include "core/common/text.h"

#define DIGITS "0123456789"
/* No shop gets or sells whole thousands of so many things, and of nothing else. */
#define ROWS_ALIKE 3

enum {
	POINT = 1,
	COMMA = 2
};

/**
 * struct marks - what a file shows of its points and commas, as bits
 * @unclear: the mark of its counts that are like 1.000, and how many @unclear_rows have one
 * @own: the decimal marks of the other counts, and @others those of the other columns
 * @plain_rows: how many counts have no mark
 */
struct marks {
	enum column column;
	unsigned int unclear, own, others;
	size_t unclear_rows, plain_rows;
};

static unsigned int bit_of(char mark)
{
	return mark == '.' ? POINT : COMMA;
}

/* The decimal mark of a number that can be read in only one way, as 0.500 or 1.250,00; or 0. */
static unsigned int decimal_mark(const char *text, size_t least_decimals)
{
	const char *number = text + strcspn(text, DIGITS), *end = number, *last = NULL;
	size_t marks = 0, whole = strspn(number, DIGITS), decimals;
	bool has_both = false;

	for (; *end && strchr(DIGITS ".,", *end); end++) {
		if (text_is_digit(*end))
			continue;
		has_both |= last && *last != *end;
		last = end;
		marks++;
	}
	/* Not a part of a name, a date or a time. */
	if (!last || number - text > 4 || strlen(end) > 8 || strpbrk(end, DIGITS))
		return 0;
	decimals = end - last - 1;
	if (decimals < least_decimals || (marks > 1 && !has_both))
		return 0;
	return has_both || decimals != 3 || whole > 3 || *number == '0' ? bit_of(*last) : 0;
}

static int look_at_count(void *data, struct table *table)
{
	struct marks *marks = data;
	const char *text = table_cell(table, marks->column) ?: "";
	char mark = cell_unclear_mark(text);

	marks->unclear |= mark ? bit_of(mark) : 0;
	marks->unclear_rows += mark != '\0';
	marks->own |= decimal_mark(text, 1);
	marks->plain_rows += strpbrk(text, DIGITS) && !strpbrk(text, ".,");
	return 0;
}

/* An issue such as 12.26 is no amount. */
static int look_at_others(void *data, struct table *table)
{
	struct marks *marks = data;

	for (size_t i = 0; i < table->row->count; i++) {
		enum column column = header_column(&table->header, i + 1);

		if (column == COLUMNS || column == COLUMN_PRICE ||
		    COLUMN_RANGE(COLUMN_NET_PRICE, COLUMN_LINE_TOTAL) & COLUMN_BIT(column))
			marks->others |= decimal_mark(table->row->cells[i], 2);
	}
	return 0;
}

static enum count_style style_by(const struct marks *marks, unsigned int decimal)
{
	if (decimal != POINT && decimal != COMMA)
		return COUNTS_UNKNOWN;
	return decimal == marks->unclear ? COUNTS_DECIMAL : COUNTS_THOUSANDS;
}

int table_survey_counts(struct table *table, enum column column)
{
	struct marks marks = { .column = column };
	int r;

	table->count_style = table->source.counts;
	if (table->count_style || !table->header.at[column] || table->header.at[COLUMN_NOTE_FORMAT])
		return 0;
	r = table_survey(table, look_at_count, &marks);
	if (r < 0 || (marks.unclear != POINT && marks.unclear != COMMA))
		return r;
	table->count_style = style_by(&marks, marks.own);
	if (!table->count_style && marks.unclear_rows >= ROWS_ALIKE && !marks.plain_rows)
		table->count_style = COUNTS_DECIMAL;
	/* A workbook's numbers have the point that we have given them. */
	if (!table->count_style && !table->sheet) {
		r = table_survey(table, look_at_others, &marks);
		table->count_style = style_by(&marks, marks.others);
	}
	/* Beside 12 and 30, a delivery may well be of a thousand. One sale hardly is. */
	if (!table->count_style && column == COLUMN_DELIVERED &&
	    marks.plain_rows >= marks.unclear_rows)
		table->count_style = COUNTS_THOUSANDS;
	return r;
}

bool table_peek_count(const struct table *table, enum column column, int *count)
{
	return cell_count(table_cell(table, column) ?: "", table->count_style, COPIES_MAX, count);
}

bool table_count(struct table *table, enum column column, int *count)
{
	const char *text = table_cell(table, column);

	if (!text || table_peek_count(table, column, count))
		return text;
	if (table->count_style || !cell_unclear_mark(text)) {
		table_bad_cell(table, "write a whole number, or leave it empty",
			       "%s " QUOTED " is no number of copies",
			       table_column_name(table, column), text);
		return false;
	}
	if (!*table->unclear_count)
		snprintf(table->unclear_count, sizeof(table->unclear_count), "%.*s",
			 (int)strspn(text + strcspn(text, DIGITS), DIGITS ".,"),
			 text + strcspn(text, DIGITS));
	table_bad_cell(table, "give --counts decimal or --counts thousands", "%s " QUOTED ": %s",
		       table_column_name(table, column), text,
		       problem_words(&table->source.reporter, cell_price_ambiguous));
	return false;
}
