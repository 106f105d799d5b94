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
	return kind == CELL_PERCENT && record_number(line, "is_partial") ? "≥ " : "";
}

const char *sheet_cell(const struct pubscan_value *line, const struct sheet_column *column,
		       char text[CELL_TEXT_SIZE])
{
	const struct pubscan_value *value = pubscan_value_find(line, column->name);
	const char *own = pubscan_value_string(value) ?: "";
	int64_t number = pubscan_value_integer(value);
	switch (column->kind) {
	case CELL_TEXT:
		return own;
	case CELL_TITLE:
		return *own			  ? own :
		       *record_text(line, "issn") ? record_text(line, "issn") :
						    record_text(line, "gtin");
	case CELL_ISSUE:
		return line_name_issue(line, text);
	case CELL_BARCODE:
		return barcode_of(line, text);
	case CELL_DAY:
		return local_day(own, text);
	case CELL_STATUS:
		return status_describe(own);
	case CELL_AMOUNT:
		return local_amount(own, text);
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
	return column->heading && column->kind != CELL_STATUS;
}

void sheet_start_table(FILE *out, const struct sheet_column *columns)
{
	fputs("<table><thead><tr>", out);
	for (; columns->name; columns++)
		if (has_own_cell(columns))
			page_put_element(out, columns->kind >= CELL_NUMBER ? "th class=n" : "th",
					 _(columns->heading));
}

static void put_cell(FILE *out, const struct pubscan_value *line, const struct sheet_column *column)
{
	const char *status = record_text(line, "status"), *article = record_text(line, "article");

	if (column->kind == CELL_BARCODE)
		fputs(*record_text(line, "gtin") ? "<td class=code>" : "<td class='code raw'>",
		      out);
	else
		fputs(column->kind >= CELL_NUMBER ? "<td class=n>" : "<td>", out);
	if (column->kind == CELL_BARCODE && *article)
		page_put_element(out, "b", article);
	html_put(out, sheet_cell(line, column, (char[CELL_TEXT_SIZE]){ 0 }), TEXT_MAX);
	if (column->kind == CELL_TITLE && *status && !status_is(status, STATUS_SHORT)) {
		fputs("<br>", out);
		page_put_element(out, "i", status_describe(status));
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

void sheet_write_table(FILE *out, const struct sheet_column *columns,
		       const struct pubscan_value *lines, sheet_filter is_wanted)
{
	bool has_begun = false;

	pubscan_value_foreach(line, lines) {
		if (!is_wanted(line))
			continue;
		if (!has_begun) {
			sheet_start_table(out, columns);
			fputs("</tr></thead>\n<tbody>\n", out);
		}
		has_begun = true;
		sheet_start_row(out, columns, line);
		fputs("</tr>\n", out);
	}
	fputs(has_begun ? "</tbody></table>\n" : "", out);
}
