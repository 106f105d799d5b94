// SPDX-License-Identifier: MIT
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

static void print_fact(const char *before, const char *text)
{
	fputs(*text ? before : "", stdout);
	message_put(stdout, text);
}

static void print_heading(const struct returns_note *note)
{
	fputs(*note->supplier ? "Returns to " : "Returns with no known supplier", stdout);
	message_put(stdout, note->supplier);
	print_fact("\nFrom ", note->shop);
	print_fact(*note->shop ? ", " : "\nFrom ", note->shop_address);
	print_fact("\n", note->date);
	print_fact(" · account ", note->account);
	print_fact(" · reference ", note->reference);
	if (note->number)
		printf(" · note %" PRId64 "\n\n", note->number);
	else
		printf(" · %s\n\n", note->is_draft ? "draft" : "closed");
}

static const char *format_known(int64_t number, char text[NUMBER_SIZE])
{
	snprintf(text, NUMBER_SIZE, "%" PRId64, number);
	return number < 0 ? "" : text;
}

static void add_line(struct columns *table, const struct tally_line *line)
{
	char numbers[3][NUMBER_SIZE], price[MONEY_SIZE + 2] = "", credit[MONEY_SIZE + 4] = "";
	enum note_part part = line_part(line);
	char issue[LINE_ISSUE_SIZE];
	const char *cells[COLUMNS_MAX] = {
		*line->title ? line->title : line->code,
		line_issue(line, issue),
		line->barcode,
		format_known(part == NOTE_APART ? line->copies : line->delivered, numbers[0]),
		part == NOTE_APART ? status_describe(line->status) : line->deadline,
		format_known(line->sold, numbers[2]),
		price,
		credit,
	};

	if (part == NOTE_DUE)
		cells[4] = format_known(line->copies, numbers[1]);
	if (*line->credit) {
		snprintf(price, sizeof(price), "%s%s", *line->net_price ? "" : "*",
			 *line->net_price ? line->net_price : line->price);
		snprintf(credit, sizeof(credit), "%s%s%.3s", line->credit,
			 *line->currency ? " " : "", line->currency);
	}
	if (*line->on_sale)
		table->limits[1] = 36;
	columns_add_row(table, cells);
}

static void print_copies(const char *start, int64_t count)
{
	printf("%s%" PRId64 " %s", start, count, count == 1 ? "copy" : "copies");
}

char *report_credits(const struct note_totals *totals)
{
	char amount[MONEY_SIZE], *text = NULL;
	size_t len;
	FILE *out = open_memstream(&text, &len);

	for (size_t i = 0; out && i < totals->n_credits; i++)
		fprintf(out, "%s%s %s", i ? ", " : "", money_format(totals->credits[i].sum, amount),
			*totals->credits[i].currency ? totals->credits[i].currency :
						       "in no named currency");
	if (out)
		fclose(out);
	return text;
}

static bool print_credit(const char *start, const struct note_totals *totals)
{
	CLEANUP(freep) char *credits = report_credits(totals);

	print_copies(start, totals->due);
	print_fact(", ", credits ?: "");
	if (totals->unpriced && totals->n_credits)
		printf(" (%" PRId64 " without a price)", totals->unpriced);
	putchar('\n');
	return credits;
}

static void print_remark(const char *start, const struct tally_line *line, const char *remark)
{
	char issue[LINE_ISSUE_SIZE];

	print_fact(start, line_name(line));
	print_fact(" · ", line_issue(line, issue));
	print_fact(": ", remark);
	puts(".");
}

static void print_footnotes(struct tally_line *const *lines, size_t count, bool is_draft)
{
	bool by_cover = false;
	int64_t earlier = 0;
	char agreed[64];

	for (size_t i = 0; i < count; i++) {
		by_cover |= *lines[i]->credit && !*lines[i]->net_price;
		earlier += lines[i]->earlier;
		snprintf(agreed, sizeof(agreed), "%" PRId64 " early or late", lines[i]->agreed);
		if (lines[i]->agreed)
			print_remark("As agreed: ", lines[i], agreed);
		if (*lines[i]->doubt && is_draft)
			print_remark("Doubt: ", lines[i], lines[i]->doubt);
	}
	if (earlier)
		print_copies("SOLD leaves out what earlier notes returned of these issues: ",
			     earlier);
	fputs(earlier ? ".\n" : "", stdout);
	if (by_cover)
		puts("* The cover price, as no net price is known.");
}

static bool print_part(const struct returns_notes *notes, const struct returns_note *note,
		       enum note_part part, const struct note_totals *totals)
{
	struct columns table = { layouts[part].align, .limits = { 36, 20, 19 } };
	struct tally_line *const *lines = NULL;
	size_t count = returns_note_part(notes, note, part, &lines);

	if (count && part == NOTE_APART)
		print_copies("\nCounted apart:  ", totals->apart);
	if (count && part != NOTE_DUE)
		puts(part == NOTE_APART ? "" : "\nRecalled, and nothing scanned:");
	if (count)
		columns_add_row(&table, layouts[part].names);
	for (size_t i = 0; i < count; i++)
		add_line(&table, lines[i]);
	if (!columns_print(&table))
		return false;
	if (part != NOTE_DUE)
		return true;
	print_footnotes(lines, count, note->is_draft);
	return print_credit(count ? "\nDue for credit: " : "Due for credit: ", totals);
}

bool report_table(const struct returns_notes *notes)
{
	struct note_totals all = { 0 };

	for (size_t i = 0; i < notes->count; i++) {
		struct note_totals totals = { 0 };

		returns_note_add_up(notes, &notes->all[i], &totals);
		returns_note_add_up(notes, &notes->all[i], &all);
		fputs(i ? "\n\n" : "", stdout);
		print_heading(&notes->all[i]);
		for (enum note_part part = NOTE_DUE; part < NOTE_PARTS; part++)
			if (!print_part(notes, &notes->all[i], part, &totals))
				return false;
	}
	return notes->count == 1 ||
	       print_credit(notes->count ? "\n\nIn all: " : "Due for credit: ", &all);
}
