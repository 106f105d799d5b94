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

static void put_line(const struct returns_notes *notes, const struct returns_note *note,
		     const struct tally_line *line, char delimiter)
{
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
	csv_cell_print("", note->shop, delimiter);
	csv_cell_print("", note->account, delimiter);
	csv_cell_print("", note->date, delimiter);
	csv_cell_print("", note->reference, notes->are_former ? '\r' : delimiter);
	if (!notes->are_former) {
		put_known(note->number ?: -1, delimiter);
		csv_cell_print("", line->on_sale, delimiter);
		put_known(line->agreed ?: -1, delimiter);
		csv_cell_print("", line->doubt, delimiter);
		csv_cell_print("", line->article, '\r');
	}
	putchar('\n');
}

static void put_names(const char *names, char delimiter)
{
	for (; *names; names++)
		putchar(*names == ',' ? delimiter : *names);
}

void report_csv(const struct returns_notes *notes, char delimiter)
{
	/* Without the byte-order mark, Excel reads it in a Windows code page. */
	put_names("\xef\xbb\xbf"
		  "title,code,barcode,issue,issue_start,status,copies,price,value,currency,"
		  "supplier,delivered,returned_earlier,sold,"
		  "net_price,credit,deadline,shop,account,date,reference",
		  delimiter);
	put_names(notes->are_former ? "\r\n" : ",note,on_sale,agreed,doubt,article\r\n", delimiter);
	for (const struct returns_note *note = notes->all; note < notes->all + notes->count; note++)
		for (size_t i = note->first; i < note->first + note->count; i++)
			put_line(notes, note, notes->lines.all[i], delimiter);
}
