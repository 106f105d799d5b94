// SPDX-License-Identifier: MIT
#include <inttypes.h>

#include "cli/terminal/columns.h"
#include "client/language/local.h"
#include "client/terminal/message.h"
#include "desk/rules/status.h"
#include "report.h"

#define NUMBER_SIZE 24
#define FIRST_NAMES N_("ARTICLE"), N_("TITLE"), N_("ISSUE"), N_("BARCODE")

/* The first column is left out of a note with no article numbers. */
static const struct {
	const char *align;
	const char *names[COLUMNS_MAX];
} layouts[NOTE_PARTS] = {
	[NOTE_DUE] = { "llllrrrrr",
		       { FIRST_NAMES, N_("DELIVERED"), N_("RETURNED"), N_("SOLD"), N_("NET PRICE"),
			 N_("CREDIT") } },
	[NOTE_APART] = { "llllrl", { FIRST_NAMES, N_("COPIES"), N_("REASON") } },
	[NOTE_NOT_SCANNED] = { "llllrl", { FIRST_NAMES, N_("DELIVERED"), N_("DEADLINE") } },
};

/* Prints @before, a @name and a space unless that is "", and the user's @text, if there is one. */
static void print_fact(const char *before, const char *name, const char *text)
{
	if (*text)
		printf("%s%s%s", before, name, *name ? " " : "");
	message_put(stdout, text);
}

void report_heading(const struct returns_note *note)
{
	char number[NUMBER_SIZE];

	snprintf(number, sizeof(number), "%.0" PRId64, note->number);
	fputs(returns_note_title(note), stdout);
	print_fact(" ", "", note->supplier);
	print_fact("\n", _("From"), note->shop);
	print_fact(*note->shop ? ", " : "\n", *note->shop ? "" : _("From"), note->shop_address);
	print_fact("\n", "", local_day(note->date, LOCAL));
	print_fact(" · ", _("account"), note->account);
	print_fact(" · ", _("reference"), note->reference);
	/* Translators: the number of a returns note follows. */
	print_fact(" · ", _("note"), number);
	print_fact(" · ", "", note->number ? "" : note->is_draft ? _("draft") : _("closed"));
	puts("\n");
}

static const char *format_known(int64_t number, char text[NUMBER_SIZE])
{
	snprintf(text, NUMBER_SIZE, "%" PRId64, number);
	return number < 0 ? "" : text;
}

/* Leaves out the first @skipped columns. */
static void add_line(struct columns *table, enum note_part part, size_t skipped,
		     const struct tally_line *line)
{
	char numbers[3][NUMBER_SIZE], price[LOCAL_SIZE + 2] = "", credit[LOCAL_SIZE + 4] = "";
	char issue[LINE_ISSUE_SIZE];
	const char *cells[COLUMNS_MAX] = {
		line->article,
		*line->title ? line->title : line->code,
		line_issue(line, issue),
		line->barcode,
		format_known(part == NOTE_APART ? line->copies : line->delivered, numbers[0]),
		part == NOTE_DUE   ? format_known(line->copies, numbers[1]) :
		part == NOTE_APART ? status_describe(line->status) :
		line->is_sold_out  ? _("sold out") :
				     local_day(line->deadline, LOCAL),
		format_known(line->sold, numbers[2]),
		price,
		credit,
	};

	if (*line->credit) {
		snprintf(price, sizeof(price), "%s%s", *line->net_price ? "" : "*",
			 local_amount(*line->net_price ? line->net_price : line->price, LOCAL));
		snprintf(credit, sizeof(credit), "%s%s%.3s", local_amount(line->credit, LOCAL),
			 *line->currency ? " " : "", line->currency);
	}
	if (*line->on_sale || language_current()->mo)
		table->limits[2 - skipped] = 36;
	columns_add_row(table, cells + skipped);
}

static void print_copies(int64_t count)
{
	printf(plural("%lld copy", "%lld copies", count), (long long)count);
}

static bool print_credit(const char *before, const char *name, const struct note_totals *totals)
{
	CLEANUP(freep) char *credits = note_totals_credits(totals);

	printf("%s%s: ", before, name);
	print_copies(totals->due);
	print_fact(", ", "", credits ?: "");
	if (totals->unpriced && totals->n_credits)
		printf(_(" (%lld without a price)"), (long long)totals->unpriced);
	putchar('\n');
	return credits;
}

static void print_remark(const char *name, const struct tally_line *line, const char *remark)
{
	char issue[LINE_ISSUE_SIZE];

	print_fact(name, ":", line_name(line));
	print_fact(" · ", "", line_issue(line, issue));
	print_fact(": ", "", remark);
	puts(".");
}

static void print_footnotes(struct tally_line *const *lines, size_t count, bool is_draft)
{
	bool by_cover = false;
	int64_t earlier = 0;
	char agreed[LOCAL_SIZE];

	for (size_t i = 0; i < count; i++) {
		by_cover |= *lines[i]->credit && !*lines[i]->net_price;
		earlier += lines[i]->earlier;
		snprintf(agreed, sizeof(agreed), _("%lld early or late"),
			 (long long)lines[i]->agreed);
		if (lines[i]->agreed)
			print_remark(_("As agreed"), lines[i], agreed);
		if (*lines[i]->doubt && is_draft)
			print_remark(_("Doubt"), lines[i], _(lines[i]->doubt));
	}
	if (earlier) {
		printf("%s: ", _("SOLD leaves out what earlier notes returned of these issues"));
		print_copies(earlier);
		puts(".");
	}
	if (by_cover)
		printf("* %s\n", _("The cover price, as no net price is known."));
}

static bool print_part(const struct returns_notes *notes, const struct returns_note *note,
		       enum note_part part, const struct note_totals *totals)
{
	static const size_t limits[] = { 20, 36, 20, 19, 0 };
	size_t skipped = !returns_note_has_articles(notes, note);
	struct columns table = { layouts[part].align + skipped, .limits = { 0 } };
	struct tally_line *const *lines = NULL;
	size_t count = returns_note_part(notes, note, part, &lines);

	memcpy(table.limits, limits + skipped, sizeof(limits) - sizeof(*limits));
	if (count && part == NOTE_APART) {
		printf("\n%s:  ", _("Counted apart"));
		print_copies(totals->apart);
		putchar('\n');
	}
	if (count && part == NOTE_NOT_SCANNED)
		printf("\n%s:\n", _("Recalled, and nothing scanned"));
	if (count)
		columns_add_names(&table, layouts[part].names + skipped);
	for (size_t i = 0; i < count; i++)
		add_line(&table, part, skipped, lines[i]);
	if (!columns_print(&table))
		return false;
	if (part != NOTE_DUE)
		return true;
	print_footnotes(lines, count, note->is_draft);
	return print_credit(count ? "\n" : "", _("Due for credit"), totals);
}

static bool print_note(const struct returns_notes *notes, const struct returns_note *note)
{
	IN_LANGUAGE(note->language);
	struct note_totals totals = { 0 };

	returns_note_add_up(notes, note, &totals);
	report_heading(note);
	for (enum note_part part = NOTE_DUE; part < NOTE_PARTS; part++)
		if (!print_part(notes, note, part, &totals))
			return false;
	return true;
}

bool report_table(const struct returns_notes *notes)
{
	struct note_totals all = { 0 };

	for (size_t i = 0; i < notes->count; i++) {
		returns_note_add_up(notes, &notes->all[i], &all);
		fputs(i ? "\n\n" : "", stdout);
		if (!print_note(notes, &notes->all[i]))
			return false;
	}
	if (!notes->count)
		return print_credit("", _("Due for credit"), &all);
	return notes->count == 1 || print_credit("\n\n", _("In all"), &all);
}
