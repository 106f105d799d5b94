// SPDX-License-Identifier: MIT
#include "sheet.h"

#include <inttypes.h>

#include "client/language/local.h"
#include "client/terminal/csv_cell.h"
#include "desk/rules/status.h"
#include "host/event/field.h"
#include "page.h"

static const char *barcode_of(const struct pubscan_value *line, char text[CELL_TEXT_SIZE])
{
	const char *gtin = record_text(line, "gtin"), *addon = record_text(line, "addon");

	snprintf(text, CELL_TEXT_SIZE, "%s%s%s", *gtin ? gtin : record_text(line, "raw"),
		 *addon ? "+" : "", addon);
	return text;
}

static const char *limit_of(const struct pubscan_value *line, enum cell_kind kind)
{
	if (kind == CELL_MISSING && pubscan_value_find(line, "missing_at_least"))
		return "≤ ";
	if (kind == CELL_SOLD && record_number(line, "returned_earlier"))
		return "† ";
	return kind == CELL_PERCENT && record_number(line, "is_partial") ? "≥ " : "";
}

static const char *title_of(const struct pubscan_value *line)
{
	static const char *const names[] = { "title", "code", "issn", "gtin" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (*record_text(line, names[i]))
			return record_text(line, names[i]);
	return "";
}

const char *sheet_cell(const struct pubscan_value *line, const struct sheet_column *column,
		       char text[CELL_TEXT_SIZE])
{
	const struct pubscan_value *value = pubscan_value_find(line, column->name);
	const char *own = pubscan_value_string(value) ?: "";
	int64_t number = pubscan_value_integer(value);

	switch (column->kind) {
	case CELL_TEXT:
	case CELL_ARTICLE:
		return own;
	case CELL_TITLE:
		return title_of(line);
	case CELL_ISSUE:
		return line_name_issue(line, text);
	case CELL_BARCODE:
		return barcode_of(line, text);
	case CELL_DAY:
		return local_day(own, text);
	case CELL_REASON:
	case CELL_STATUS:
		return status_describe(own);
	case CELL_AMOUNT:
		return local_amount(own, text);
	case CELL_NET_PRICE:
		if (*own || !*record_text(line, "price"))
			return local_amount(own, text);
		snprintf(text, CELL_TEXT_SIZE, "* %s",
			 local_amount(record_text(line, "price"), LOCAL));
		return text;
	case CELL_MONEY:
		snprintf(text, CELL_TEXT_SIZE, "%s%s%.3s", local_amount(own, LOCAL),
			 *record_text(line, "currency") ? " " : "", record_text(line, "currency"));
		return *own ? text : "";
	default:
		snprintf(text, CELL_TEXT_SIZE, "%s%" PRId64 "%s", limit_of(line, column->kind),
			 number, column->kind == CELL_PERCENT ? "%" : "");
		return value && (number || column->kind != CELL_COUNT) ? text : "";
	}
}

/* A barcode has its label in front, or a spreadsheet would round it. */
static void put_csv_cell(FILE *out, const struct pubscan_value *line,
			 const struct sheet_column *column, char delimiter, char after)
{
	const struct pubscan_value *value = pubscan_value_find(line, column->name);
	const char *own = pubscan_value_string(value) ?: "";
	char text[CELL_TEXT_SIZE];

	if (column->kind == CELL_BARCODE) {
		csv_cell_print(out,
			       !*barcode_of(line, text)	  ? "" :
			       *record_text(line, "gtin") ? "GTIN " :
							    "text ",
			       text, after);
		return;
	}
	if (column->kind < CELL_NUMBER) {
		csv_cell_print(out, "", own, after);
		return;
	}
	if (value && column->kind < CELL_AMOUNT)
		fprintf(out, "%" PRId64, pubscan_value_integer(value));
	for (; *own; own++)
		if (strchr("-.0123456789", *own))
			fputc(*own == '.' && delimiter == ';' ? ',' : *own, out);
	fputc(after, out);
}

void sheet_write_csv(FILE *out, const struct sheet_column *columns,
		     const struct pubscan_value *lines, char delimiter)
{
	/* Without the byte-order mark, Excel reads it in a Windows code page. */
	fputs("\xef\xbb\xbf", out);
	for (const struct sheet_column *column = columns; column->name; column++)
		fprintf(out, "%s%c", column->name, column[1].name ? delimiter : '\r');
	fputc('\n', out);
	pubscan_value_foreach(line, lines) {
		for (const struct sheet_column *column = columns; column->name; column++)
			put_csv_cell(out, line, column, delimiter,
				     (char)(column[1].name ? delimiter : '\r'));
		fputc('\n', out);
	}
}

static bool has_own_cell(const struct sheet_column *column)
{
	return column->heading && column->kind != CELL_STATUS && column->kind != CELL_ARTICLE;
}

static void put_headings(FILE *out, const struct sheet_column *columns)
{
	fputs("<tr>", out);
	for (; columns->name; columns++)
		if (has_own_cell(columns))
			page_put_element(out, columns->kind >= CELL_NUMBER ? "th class=n" : "th",
					 _(columns->heading));
}

void sheet_start_table(FILE *out, const struct sheet_column *columns)
{
	fputs("<table><thead>", out);
	put_headings(out, columns);
}

static void put_cell(FILE *out, const struct pubscan_value *line, const struct sheet_column *column)
{
	char text[CELL_TEXT_SIZE];
	const char *shown = sheet_cell(line, column, text);
	const char *remark = record_text(line, "remark"), *article = record_text(line, "article");
	bool is_day =
		column->kind == CELL_DAY || (column->kind == CELL_ISSUE && strlen(shown) <= 10);

	if (column->kind == CELL_BARCODE)
		fputs(*record_text(line, "gtin") ? "<td class=code>" : "<td class='code raw'>",
		      out);
	else if (column->kind >= CELL_NUMBER)
		fputs("<td class=n>", out);
	else
		fputs(is_day ? "<td class=day>" : "<td>", out);
	if (column->kind == CELL_BARCODE && *article)
		page_put_element(out, "b", article);
	html_put(out, shown, TEXT_MAX);
	if (column->kind == CELL_TITLE && *remark) {
		fputs("<br>", out);
		page_put_element(out, "i", remark);
	}
	fputs("</td>", out);
}

void sheet_start_row(FILE *out, const struct sheet_column *columns,
		     const struct pubscan_value *line)
{
	fputs("<tr>", out);
	for (; columns->name; columns++)
		if (has_own_cell(columns))
			put_cell(out, line, columns);
}

static void put_head(FILE *out, const struct sheet_table *table)
{
	int count = 0;

	for (const struct sheet_column *column = table->columns; column->name; column++)
		count += has_own_cell(column);
	fputs("<table><thead>", out);
	if (table->caption) {
		fprintf(out, "<tr class=part><th colspan=%d>%s", count, _(table->caption));
		page_put_element(out, "span", table->owner ?: "");
		fputs("</th></tr>\n", out);
	}
	put_headings(out, table->columns);
	fputs("</tr></thead>\n<tbody>\n", out);
}

static void put_table(FILE *out, const struct sheet_table *table)
{
	bool has_begun = false;

	pubscan_value_foreach(line, table->lines) {
		if (table->is_wanted && !table->is_wanted(line))
			continue;
		if (!has_begun)
			put_head(out, table);
		has_begun = true;
		sheet_start_row(out, table->columns, line);
		fputs("</tr>\n", out);
	}
	fputs(has_begun ? "</tbody></table>\n" : "", out);
}

const struct sheet_medium sheet_page = { put_table, page_put_sentence };
