// SPDX-License-Identifier: MIT
/*
 * A spreadsheet turns 13 digits into 9.77086E+12, and ="..." would be a formula. So a code keeps
 * its label in front, which makes it text, and which `pubscan decode` reads back.
 */
#include "returns_note_csv.h"

#include <inttypes.h>
#include <string.h>

#include "client/terminal/csv_cell.h"
#include "core/common/money.h"

static void put_amount(FILE *out, const char *price, int64_t copies, char delimiter)
{
	char text[MONEY_SIZE], *point;
	struct money money = { 0 };

	money_add(&money, price, copies);
	point = strchr(money_format(money, text), '.');
	if (point && delimiter == ';')
		*point = ',';
	fprintf(out, "%s%c", *price ? text : "", delimiter);
}

static void put_known(FILE *out, int64_t number, char delimiter)
{
	if (number >= 0)
		fprintf(out, "%" PRId64, number);
	fputc(delimiter, out);
}

static void put_line(FILE *out, const struct returns_notes *notes, const struct returns_note *note,
		     const struct tally_line *line, char delimiter)
{
	csv_cell_print(out, "", line->title, delimiter);
	csv_cell_print(out, "", line->code, delimiter);
	csv_cell_print(out, *line->gtin ? "GTIN " : "text ", line->barcode, delimiter);
	csv_cell_print(out, "", line->issue, delimiter);
	csv_cell_print(out, "", line->issue_start, delimiter);
	csv_cell_print(out, "", line->status, delimiter);
	put_known(out, line->copies, delimiter);
	put_amount(out, line->price, 1, delimiter);
	put_amount(out, line->price, line->copies, delimiter);
	csv_cell_print(out, "", line->currency, delimiter);
	csv_cell_print(out, "", line->supplier, delimiter);
	put_known(out, line->delivered, delimiter);
	put_known(out, line->earlier ?: -1, delimiter);
	put_known(out, line->sold, delimiter);
	put_amount(out, line->net_price, 1, delimiter);
	put_amount(out, line->credit, 1, delimiter);
	csv_cell_print(out, "", line->deadline, delimiter);
	csv_cell_print(out, "", note->shop, delimiter);
	csv_cell_print(out, "", note->account, delimiter);
	csv_cell_print(out, "", note->date, delimiter);
	csv_cell_print(out, "", note->reference, notes->are_former ? '\r' : delimiter);
	if (!notes->are_former) {
		put_known(out, note->number ?: -1, delimiter);
		csv_cell_print(out, "", line->on_sale, delimiter);
		put_known(out, line->agreed ?: -1, delimiter);
		csv_cell_print(out, "", line->doubt, delimiter);
		csv_cell_print(out, "", line->article, '\r');
	}
	fputc('\n', out);
}

static void put_names(FILE *out, const char *names, char delimiter)
{
	for (; *names; names++)
		fputc(*names == ',' ? delimiter : *names, out);
}

void returns_notes_write_csv(FILE *out, const struct returns_notes *notes, char delimiter)
{
	/* Without the byte-order mark, Excel reads it in a Windows code page. */
	put_names(out,
		  "\xef\xbb\xbf"
		  "title,code,barcode,issue,issue_start,status,copies,price,value,currency,"
		  "supplier,delivered,returned_earlier,sold,"
		  "net_price,credit,deadline,shop,account,date,reference",
		  delimiter);
	put_names(out, notes->are_former ? "\r\n" : ",note,on_sale,agreed,doubt,article\r\n",
		  delimiter);
	for (const struct returns_note *note = notes->all; note < notes->all + notes->count; note++)
		for (size_t i = note->first; i < note->first + note->count; i++)
			put_line(out, notes, note, notes->lines.all[i], delimiter);
}
