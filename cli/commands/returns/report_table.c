// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <string.h>

#include "cli/tally/status.h"
#include "cli/terminal/columns.h"
#include "cli/terminal/exit_status.h"
#include "core/common/money.h"
#include "report.h"

/* ISO 4217 has fewer. */
#define CURRENCIES_MAX 256

struct report {
	struct columns table;
	int64_t due, apart, unpriced;
	struct total {
		char currency[4];
		struct money sum;
	} totals[CURRENCIES_MAX];
	size_t n_totals;
};

static void add_to_total(struct report *report, const struct tally_line *line)
{
	size_t i = 0;

	while (i < report->n_totals && strcmp(report->totals[i].currency, line->currency) != 0)
		i++;
	if (!*line->price || i == CURRENCIES_MAX) {
		report->unpriced += line->copies;
		return;
	}
	report->n_totals += i == report->n_totals;
	snprintf(report->totals[i].currency, sizeof(report->totals[i].currency), "%.3s",
		 line->currency);
	money_add(&report->totals[i].sum, line->price, line->copies);
}

static void add_line(void *data, const struct tally_line *line)
{
	struct report *report = data;
	bool due = strcmp(line->status, STATUS_DUE) == 0;
	char copies[24], amount[MONEY_SIZE], value[MONEY_SIZE + 4] = "";
	struct money money = { 0 };

	if (!report->table.n_cells)
		columns_add_row(&report->table,
				(const char *[]){ "TITLE", "ISSUE", "BARCODE", "COPIES", "PRICE",
						  "VALUE", "STATUS" });
	*(due ? &report->due : &report->apart) += line->copies;
	if (due)
		add_to_total(report, line);
	snprintf(copies, sizeof(copies), "%" PRId64, line->copies);
	money_add(&money, line->price, line->copies);
	if (*line->price)
		snprintf(value, sizeof(value), "%s%s%.3s", money_format(money, amount),
			 *line->currency ? " " : "", line->currency);
	columns_add_row(&report->table,
			(const char *[]){ *line->title ? line->title : line->code, line->issue,
					  line->barcode, copies, line->price, value,
					  status_describe(line->status) });
}

static const char *copies_word(int64_t count)
{
	return count == 1 ? "copy" : "copies";
}

int report_table(const struct tally_file *file)
{
	struct report report = { .table.align = "lllrrrl" };
	int r = tally_file_check(file, tally_read(file->tally, add_line, &report));
	char amount[MONEY_SIZE];

	if (!columns_print(&report.table) || r < 0)
		return EXIT_USAGE;
	printf("%sDue for credit: %" PRId64 " %s", report.due + report.apart ? "\n" : "",
	       report.due, copies_word(report.due));
	for (const struct total *total = report.totals; total < report.totals + report.n_totals;
	     total++)
		printf(", %s %s", money_format(total->sum, amount),
		       *total->currency ? total->currency : "in no named currency");
	if (report.unpriced && report.n_totals)
		printf(" (%" PRId64 " without a price)", report.unpriced);
	putchar('\n');
	if (report.apart)
		printf("Counted apart:  %" PRId64 " %s\n", report.apart, copies_word(report.apart));
	return EXIT_SUCCESS;
}
