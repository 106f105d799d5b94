// SPDX-License-Identifier: MIT
/*
 * A spreadsheet turns 13 digits into 9.77086E+12, and ="..." would be a formula. So a code keeps
 * its label in front, which makes it text, and which `pubscan decode` reads back.
 */
#include <inttypes.h>
#include <string.h>

#include "cli/terminal/csv_cell.h"
#include "cli/terminal/exit_status.h"
#include "cli/terminal/message.h"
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

static void put_line(void *data, const struct tally_line *line)
{
	char delimiter = *(char *)data;

	csv_cell_print("", line->title, delimiter);
	csv_cell_print("", line->code, delimiter);
	csv_cell_print(line->is_gtin ? "GTIN " : "text ", line->barcode, delimiter);
	csv_cell_print("", line->issue, delimiter);
	csv_cell_print("", line->issue_start, delimiter);
	csv_cell_print("", line->status, delimiter);
	printf("%" PRId64 "%c", line->copies, delimiter);
	put_amount(line->price, 1, delimiter);
	put_amount(line->price, line->copies, delimiter);
	csv_cell_print("", line->currency, '\r');
	putchar('\n');
}

int report_csv(const struct tally_file *file, char delimiter)
{
	/* Without the byte-order mark, Excel reads it in a Windows code page. */
	for (const char *c =
		     "\xef\xbb\xbf"
		     "title,code,barcode,issue,issue_start,status,copies,price,value,currency\r\n";
	     *c; c++)
		putchar(*c == ',' ? delimiter : *c);
	return tally_file_check(file, tally_read(file->tally, put_line, &delimiter)) < 0 ?
		       EXIT_USAGE :
		       EXIT_SUCCESS;
}
