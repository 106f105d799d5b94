// SPDX-License-Identifier: MIT
/*
 * A spreadsheet turns 13 digits into 9.77086E+12, and ="..." would be a formula. So a code keeps
 * its label in front, which makes it text, and which `pubscan decode` reads back.
 */
#include <inttypes.h>
#include <string.h>

#include "cli/terminal/csv_cell.h"
#include "core/common/money.h"
#include "report.h"

static void put_amount(const char *price, int64_t copies, char delimiter)
{
	char text[MONEY_SIZE], *point;
	struct money money = { 0 };

	money_add(&money, price, copies);
	point = strchr(money_format(money, text), '.');
	if (point && delimiter == ';')
		*point = ',';
	printf("%s%c", *price ? text : "", delimiter);
}

static void put_known(int64_t number, char delimiter)
{
	if (number >= 0)
		printf("%" PRId64, number);
	putchar(delimiter);
}

static void put_line(void *data, const struct returns_note *note, const struct tally_line *line)
{
	char delimiter = *(char *)data;

	csv_cell_print("", line->title, delimiter);
	csv_cell_print("", line->code, delimiter);
	csv_cell_print(*line->gtin ? "GTIN " : "text ", line->barcode, delimiter);
	csv_cell_print("", line->issue, delimiter);
	csv_cell_print("", line->issue_start, delimiter);
	csv_cell_print("", line->status, delimiter);
	put_known(line->copies, delimiter);
	put_amount(line->price, 1, delimiter);
	put_amount(line->price, line->copies, delimiter);
	csv_cell_print("", line->currency, delimiter);
	csv_cell_print("", line->supplier, delimiter);
	put_known(line->delivered, delimiter);
	put_known(line->earlier ?: -1, delimiter);
	put_known(line->sold, delimiter);
	put_amount(line->net_price, 1, delimiter);
	put_amount(line->credit, 1, delimiter);
	csv_cell_print("", line->deadline, delimiter);
	csv_cell_print("", note->heading.shop, delimiter);
	csv_cell_print("", note->heading.account, delimiter);
	csv_cell_print("", note->heading.date, delimiter);
	csv_cell_print("", note->heading.reference, '\r');
	putchar('\n');
}

int report_csv(struct tally *tally, const struct note_request *request, char delimiter)
{
	/* Without the byte-order mark, Excel reads it in a Windows code page. */
	static const char header[] =
		"\xef\xbb\xbf"
		"title,code,barcode,issue,issue_start,status,copies,price,value,currency,"
		"supplier,delivered,returned_earlier,sold,"
		"net_price,credit,deadline,shop,account,date,reference\r\n";

	for (const char *c = header; *c; c++)
		putchar(*c == ',' ? delimiter : *c);
	return note_read_all(tally, request,
			     &(struct note_writer){ .line = put_line, .data = &delimiter });
}
