// SPDX-License-Identifier: MIT
#include "returns_note_html.h"

#include <inttypes.h>

#include "client/language/local.h"
#include "desk/rules/status.h"
#include "claim.h"
#include "page.h"

/* The first three columns are the title, the issue and the barcode. Widths are in mm. */
static const struct {
	const char *title;
	struct {
		const char *name;
		int width;
	} columns[6];
} parts[NOTE_PARTS] = {
	[NOTE_DUE] = { N_("Returned for credit"),
		       { { N_("Delivered"), 17 },
			 { N_("Returned"), 17 },
			 { N_("Sold"), 11 },
			 { N_("Net price"), 17 },
			 { N_("Credit"), 25 } } },
	[NOTE_APART] = { N_("Counted apart, with no credit"),
			 { { N_("Copies"), 17 }, { N_("Reason"), 70 } } },
	[NOTE_NOT_SCANNED] = { N_("Recalled, and nothing scanned"),
			       { { N_("Delivered"), 17 }, { N_("Deadline"), 70 } } },
};

/* A line of this note was credited at its cover price, or has copies in an earlier note. */
struct footnotes {
	bool by_cover, with_earlier;
};

static void put_number(FILE *out, int64_t number, const char *mark)
{
	if (number < 0)
		fputs("<td></td>", out);
	else
		fprintf(out, "<td class=n>%s%" PRId64 "</td>", mark, number);
}

static void put_money(FILE *out, const char *mark, const char *amount, const char *currency)
{
	fprintf(out, "<td class=n>%s", *amount ? mark : "");
	html_put(out, local_amount(amount, LOCAL), TEXT_MAX);
	fputs(*amount && *currency ? " " : "", out);
	html_put(out, *amount ? currency : "", TEXT_MAX);
	fputs("</td>", out);
}

/* The head is repeated on each sheet, so it says whose the sheet is. */
static void start_table(FILE *out, const struct returns_note *note, enum note_part part,
			bool has_articles)
{
	const typeof(*parts->columns) *columns = parts[part].columns;
	int count = 0;

	fputs("<table><colgroup><col><col style=\"width:22mm\"><col style=\"width:35mm\">", out);
	for (; columns[count].name; count++)
		fprintf(out, "<col style=\"width:%dmm\">", columns[count].width);
	fprintf(out, "</colgroup>\n<thead><tr class=part><th colspan=%d>%s<span>", 3 + count,
		_(parts[part].title));
	html_put(out, note->supplier, TEXT_MAX / 2);
	fputs(*note->supplier ? " · " : "", out);
	html_put(out, note->reference, TEXT_MAX / 2);
	fprintf(out, "</span></th></tr>\n<tr><th>%s</th><th>%s</th><th>%s</th>", _("Title"),
		_("Issue"), has_articles ? _("Article, barcode") : _("Barcode"));
	for (int i = 0; i < count; i++)
		page_put_element(out, part == NOTE_DUE || !i ? "th class=n" : "th",
				 _(columns[i].name));
	fputs("</tr></thead>\n<tbody>\n", out);
}

static void put_names(FILE *out, const struct tally_line *line, bool is_former)
{
	char issue[LINE_ISSUE_SIZE];

	fputs("<td>", out);
	html_put(out, *line->title ? line->title : line->code, TEXT_MAX);
	if (line->is_sold_out) {
		fputs("<br>", out);
		page_put_element(out, "i", _("sold out"));
	}
	if (line->agreed) {
		fputs("<br><i>", out);
		fprintf(out, _("%lld early or late, as agreed"), (long long)line->agreed);
		fputs("</i>", out);
	}
	fputs("</td>", out);
	page_put_element(out, strchr(line_issue(line, issue), ' ') ? "td" : "td class=day",
			 line_issue(line, issue));
	fputs(*line->gtin || is_former ? "<td class=code>" : "<td class='code raw'>", out);
	if (*line->article)
		page_put_element(out, "b", line->article);
	html_put(out, line->barcode, TEXT_MAX);
	fputs("</td>", out);
}

static void put_figures(FILE *out, const struct tally_line *line, enum note_part part,
			struct footnotes *footnotes)
{
	if (part == NOTE_DUE) {
		footnotes->by_cover |= !*line->net_price && *line->price;
		footnotes->with_earlier |= line->earlier != 0;
		put_number(out, line->delivered, "");
		put_number(out, line->copies, "");
		put_number(out, line->sold, line->earlier ? "† " : "");
		put_money(out, *line->net_price ? "" : "* ",
			  *line->net_price ? line->net_price : line->price, "");
		put_money(out, "", line->credit, line->currency);
	} else {
		put_number(out, part == NOTE_APART ? line->copies : line->delivered, "");
		page_put_element(out, part == NOTE_APART ? "td" : "td class=day",
				 part == NOTE_APART ? status_describe(line->status) :
						      local_day(line->deadline, LOCAL));
	}
}

static void put_totals(FILE *out, const struct note_totals *totals)
{
	for (size_t i = 0; i == 0 || i < totals->n_credits; i++) {
		char amount[MONEY_SIZE] = "";

		fprintf(out, "<tr class=total><td colspan=4>%s</td>", i ? "" : _("Total"));
		put_number(out, i ? -1 : totals->due, "");
		fputs("<td colspan=3 class=n>", out);
		if (totals->n_credits)
			fprintf(out, "%s ",
				local_amount(money_format(totals->credits[i].sum, amount), LOCAL));
		html_put(out, totals->credits[i].currency, TEXT_MAX);
		fputs("</td></tr>\n", out);
	}
}

static void put_footnotes(FILE *out, const struct footnotes *footnotes, int64_t unpriced)
{
	if (footnotes->by_cover)
		fprintf(out, "<p>* %s</p>\n", _("The cover price, as no net price is known."));
	if (footnotes->with_earlier)
		fprintf(out, "<p>† %s</p>\n", _("Less the copies that an earlier note returned."));
	if (unpriced)
		fprintf(out, "<p>%s: %" PRId64 ".</p>\n",
			_("Copies with no price, and so not in the credit"), unpriced);
}

static void put_part(FILE *out, const struct returns_notes *notes, const struct returns_note *note,
		     enum note_part part)
{
	struct tally_line *const *lines;
	size_t count = returns_note_part(notes, note, part, &lines);
	struct footnotes footnotes = { 0 };
	struct note_totals totals = { 0 };

	if (!count && part == NOTE_DUE)
		fprintf(out, "<p>%s</p>\n", _("No copy is due for credit."));
	if (!count)
		return;
	start_table(out, note, part, returns_note_has_articles(notes, note));
	for (size_t i = 0; i < count; i++) {
		fputs("<tr>", out);
		put_names(out, lines[i], notes->are_former);
		put_figures(out, lines[i], part, &footnotes);
		fputs("</tr>\n", out);
	}
	if (part == NOTE_DUE) {
		returns_note_add_up(notes, note, &totals);
		put_totals(out, &totals);
	}
	fputs("</tbody></table>\n", out);
	put_footnotes(out, &footnotes, totals.unpriced);
}

static void put_note(FILE *out, const struct returns_notes *notes, const struct returns_note *note)
{
	IN_LANGUAGE(note->language);

	if (note->language == notes->all->language)
		fputs("<section>\n", out);
	else
		fprintf(out, "<section lang=\"%s\">\n", note->language->code);
	page_put_heading(out, note);
	if (note->is_claim)
		claim_put_html(out, notes, note);
	for (enum note_part part = NOTE_DUE; part < NOTE_PARTS && !note->is_claim; part++)
		put_part(out, notes, note, part);
	fputs("<footer>", out);
	page_put_signature(out, note->is_claim ? _("Checked by") : _("Packed by"),
			   notes->are_former);
	page_put_signature(out, note->is_claim ? _("For the supplier") : _("Collected by"),
			   notes->are_former);
	fputs("</footer>\n</section>\n", out);
}

void returns_notes_write_html(FILE *out, const struct returns_notes *notes)
{
	IN_LANGUAGE(notes->count ? notes->all->language : language_current());

	/* Sheets are counted through the whole file, so the numbers would mislead with several
	 * notes. */
	page_start(out, notes->count && notes->all->is_claim ? _("Arrivals") : _("Returns note"),
		   notes->count < 2 || notes->are_former, notes->are_former);
	for (size_t i = 0; i < notes->count; i++)
		put_note(out, notes, &notes->all[i]);
	if (!notes->count)
		fprintf(out, "<p>%s</p>\n", _("Nothing has been counted."));
	fputs("</html>\n", out);
}
