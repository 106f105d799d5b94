// SPDX-License-Identifier: MIT
#include <errno.h>
#include <inttypes.h>

#include "cli/terminal/columns.h"
#include "client/terminal/message.h"
#include "desk/status.h"
#include "report.h"

#define NUMBER_SIZE 24

static const struct {
	const char *align;
	const char *names[COLUMNS_MAX];
} layouts[NOTE_PARTS] = {
	[NOTE_DUE] = { "lllrrrrr",
		       { "TITLE", "ISSUE", "BARCODE", "DELIVERED", "RETURNED", "SOLD", "NET PRICE",
			 "CREDIT" } },
	[NOTE_APART] = { "lllrl", { "TITLE", "ISSUE", "BARCODE", "COPIES", "REASON" } },
	[NOTE_NOT_SCANNED] = { "lllrl", { "TITLE", "ISSUE", "BARCODE", "DELIVERED", "DEADLINE" } },
};

struct report {
	struct columns table;
	struct note_totals all;
	int notes;
	bool by_cover, failed;
	int64_t earlier;
};

static void print_fact(const char *before, const char *text)
{
	fputs(*text ? before : "", stdout);
	message_put(stdout, text);
}

static void start_note(void *data, const struct returns_note *note)
{
	const struct note_heading *heading = &note->heading;
	struct report *report = data;

	printf("%s%s", report->notes++ ? "\n\n" : "",
	       *heading->supplier ? "Returns to " : "Returns with no known supplier");
	message_put(stdout, heading->supplier);
	print_fact("\nFrom ", heading->shop);
	print_fact(*heading->shop ? ", " : "\nFrom ", heading->shop_address);
	print_fact("\n", heading->date);
	print_fact(" · account ", heading->account);
	print_fact(" · reference ", heading->reference);
	printf(" · %s\n\n", heading->closed ? "closed" : "draft");
	report->by_cover = false;
	report->earlier = 0;
}

static const char *format_known(int64_t number, char text[NUMBER_SIZE])
{
	snprintf(text, NUMBER_SIZE, "%" PRId64, number);
	return number < 0 ? "" : text;
}

static void add_line(void *data, const struct returns_note *note, const struct tally_line *line)
{
	char numbers[3][NUMBER_SIZE], price[MONEY_SIZE + 2] = "", credit[MONEY_SIZE + 4] = "";
	const char *cells[COLUMNS_MAX] = {
		*line->title ? line->title : line->code, line->issue, line->barcode,
		format_known(note->part == NOTE_APART ? line->copies : line->delivered, numbers[0])
	};
	struct report *report = data;

	if (!note->lines_in_part) {
		report->table =
			(struct columns){ layouts[note->part].align, .limits = { 36, 20, 19 } };
		columns_add_row(&report->table, layouts[note->part].names);
	}
	cells[4] = note->part == NOTE_APART ? status_describe(line->status) : line->deadline;
	if (note->part == NOTE_DUE && *line->credit) {
		snprintf(price, sizeof(price), "%s%s", *line->net_price ? "" : "*",
			 *line->net_price ? line->net_price : line->price);
		snprintf(credit, sizeof(credit), "%s%s%.3s", line->credit,
			 *line->currency ? " " : "", line->currency);
		report->by_cover |= !*line->net_price;
	}
	if (note->part == NOTE_DUE)
		cells[4] = format_known(line->copies, numbers[1]);
	cells[5] = format_known(line->sold, numbers[2]);
	report->earlier += note->part == NOTE_DUE ? line->earlier : 0;
	cells[6] = price;
	cells[7] = credit;
	columns_add_row(&report->table, cells);
	note_totals_add(&report->all, line);
}

static void print_copies(const char *start, int64_t count)
{
	printf("%s%" PRId64 " %s", start, count, count == 1 ? "copy" : "copies");
}

static void print_credit(const char *start, const struct note_totals *totals)
{
	char amount[MONEY_SIZE];

	print_copies(start, totals->due);
	for (const struct note_credit *credit = totals->credits;
	     credit < totals->credits + totals->n_credits; credit++) {
		printf(", %s ", money_format(credit->sum, amount));
		message_put(stdout, *credit->currency ? credit->currency : "in no named currency");
	}
	if (totals->unpriced && totals->n_credits)
		printf(" (%" PRId64 " without a price)", totals->unpriced);
	putchar('\n');
}

static void end_part(void *data, const struct returns_note *note)
{
	struct report *report = data;

	if (note->lines_in_part && note->part == NOTE_APART)
		print_copies("\nCounted apart:  ", note->totals.apart);
	if (note->lines_in_part && note->part != NOTE_DUE)
		puts(note->part == NOTE_APART ? "" : "\nRecalled, and nothing scanned:");
	if (note->lines_in_part)
		report->failed |= !columns_print(&report->table);
	if (note->part != NOTE_DUE)
		return;
	if (report->earlier)
		print_copies("SOLD leaves out what earlier notes returned of these issues: ",
			     report->earlier);
	fputs(report->earlier ? ".\n" : "", stdout);
	if (report->by_cover)
		puts("* The cover price, as no net price is known.");
	print_credit(note->lines_in_part ? "\nDue for credit: " : "Due for credit: ",
		     &note->totals);
}

int report_table(struct tally *tally, const struct note_request *request)
{
	struct report report = { 0 };
	int notes = note_read_all(tally, request,
				  &(struct note_writer){ start_note, add_line, end_part, &report });

	/* What an error has left unprinted. */
	if (report.table.cells)
		columns_print(&report.table);
	if (notes == 0 || notes > 1)
		print_credit(notes ? "\n\nIn all: " : "Due for credit: ", &report.all);
	return report.failed ? sql_fail(&tally->sql, -ENOMEM, "out of memory") : notes;
}
