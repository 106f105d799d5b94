// SPDX-License-Identifier: MIT
#include "returns_note_html.h"

#include <inttypes.h>

#include "core/common/text.h"
#include "status.h"

/* Characters of a title or a scan. */
#define TEXT_MAX 80

static const char page_start[] =
	"<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
	"<meta name=\"viewport\" content=\"width=device-width\">\n"
	"<title>Returns note</title>\n<style>\n"
	"@page { size: A4; margin: 14mm 14mm 16mm;\n"
	"  @bottom-right { content: 'Page ' counter(page) ' of ' counter(pages);\n"
	"    font: 8pt sans-serif } }\n"
	"body { font: 9pt/1.3 sans-serif; color: #000; background: #fff;\n"
	"  max-width: 182mm; margin: auto }\n"
	"@media screen { section { margin: 10mm 4mm 20mm } }\n"
	"section + section { break-before: page }\n"
	"h1 { font-size: 16pt; margin: 0 0 3mm; overflow-wrap: anywhere }\n"
	"dl { display: grid; grid-template-columns: 24mm 1fr; margin: 0 0 2mm }\n"
	"dt { color: #444 } dd { margin: 0; overflow-wrap: anywhere }\n"
	"table { width: 100%; table-layout: fixed; border-collapse: collapse }\n"
	"tr { break-inside: avoid }\n"
	"th, td { padding: 1mm 1.2mm; text-align: left; vertical-align: top;\n"
	"  overflow-wrap: anywhere; border-bottom: 0.1mm solid #bbb }\n"
	"th { font-size: 8pt; border-bottom: 0.3mm solid #000 }\n"
	".part th { font-size: 11pt; padding: 5mm 0 1mm; border: 0 }\n"
	".part span { float: right; font: 8pt/2 sans-serif }\n"
	".n { text-align: right; font-variant-numeric: tabular-nums }\n"
	".n + :not(.n) { padding-left: 5mm }\n"
	".code { font-size: 7.5pt; padding-top: 1.4mm }\n"
	".total td { font-weight: bold; border: 0 } .total { break-before: avoid }\n"
	"footer { display: flex; gap: 14mm; margin-top: 16mm; break-inside: avoid }\n"
	"footer span { flex: 1; border-top: 0.2mm solid #000; font-size: 8pt }\n"
	"</style>\n";

/* The first three columns are the title, the issue and the barcode. Widths are in mm. */
static const struct {
	const char *title;
	struct {
		const char *name;
		int width;
	} columns[6];
} parts[NOTE_PARTS] = {
	[NOTE_DUE] = { "Returned for credit",
		       { { "Delivered", 17 },
			 { "Returned", 17 },
			 { "Sold", 11 },
			 { "Net price", 17 },
			 { "Credit", 25 } } },
	[NOTE_APART] = { "Counted apart, with no credit", { { "Copies", 17 }, { "Reason", 70 } } },
	[NOTE_NOT_SCANNED] = { "Recalled, and nothing scanned",
			       { { "Delivered", 17 }, { "Deadline", 70 } } },
};

/* A line of this note was credited at its cover price, or has copies in an earlier note. */
struct footnotes {
	bool by_cover, with_earlier;
};

static void put_text(FILE *out, const char *text, size_t max)
{
	for (const char *end = text + strlen(text); text < end; max--) {
		const char *start = text;
		uint32_t c = text_next(&text, end);

		if (!max) {
			fputs("…", out);
			return;
		}
		if (c == TEXT_MALFORMED || text_is_control(c))
			fputs("\xef\xbf\xbd", out);
		else if (c < 0x80 && strchr("<>&\"'", (int)c))
			fprintf(out, "&#%u;", c);
		else
			fwrite(start, 1, text - start, out);
	}
}

static void put_element(FILE *out, const char *tag, const char *text)
{
	fprintf(out, "<%s>", tag);
	put_text(out, text, TEXT_MAX);
	fprintf(out, "</%.*s>", (int)strcspn(tag, " "), tag);
}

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
	put_text(out, amount, TEXT_MAX);
	fputs(*amount && *currency ? " " : "", out);
	put_text(out, *amount ? currency : "", TEXT_MAX);
	fputs("</td>", out);
}

static void put_heading(FILE *out, const struct returns_note *note)
{
	char number[24] = "";
	const char *const facts[][2] = {
		{ "Number", number },
		{ "From", note->shop },
		{ "Address", note->shop_address },
		{ "Account", note->account },
		{ "Date", note->date },
		{ "Reference", note->reference },
		{ "State", note->is_draft ? "Draft: this has not been sent" : "" },
	};

	snprintf(number, sizeof(number), "%.0" PRId64, note->number);
	fprintf(out, "<section>\n<h1>%s",
		*note->supplier ? "Returns to " : "Returns with no known supplier");
	put_text(out, note->supplier, TEXT_MAX);
	fputs("</h1>\n<dl>", out);
	for (size_t i = 0; i < ARRAY_SIZE(facts); i++) {
		if (!*facts[i][1])
			continue;
		fprintf(out, "<dt>%s</dt><dd>", facts[i][0]);
		put_text(out, facts[i][1], SETTING_MAX);
		fputs("</dd>", out);
	}
	fputs("</dl>\n", out);
}

/* The head is repeated on each sheet, so it says whose the sheet is. */
static void start_table(FILE *out, const struct returns_note *note, enum note_part part)
{
	const typeof(*parts->columns) *columns = parts[part].columns;
	int count = 0;

	fputs("<table><colgroup><col><col style=\"width:22mm\"><col style=\"width:35mm\">", out);
	for (; columns[count].name; count++)
		fprintf(out, "<col style=\"width:%dmm\">", columns[count].width);
	fprintf(out, "</colgroup>\n<thead><tr class=part><th colspan=%d>%s<span>", 3 + count,
		parts[part].title);
	put_text(out, note->supplier, TEXT_MAX / 2);
	fputs(*note->supplier ? " · " : "", out);
	put_text(out, note->reference, TEXT_MAX / 2);
	fputs("</span></th></tr>\n<tr><th>Title</th><th>Issue</th><th>Barcode</th>", out);
	for (int i = 0; i < count; i++)
		put_element(out, part == NOTE_DUE || !i ? "th class=n" : "th", columns[i].name);
	fputs("</tr></thead>\n<tbody>\n", out);
}

static void put_line(FILE *out, const struct tally_line *line, struct footnotes *footnotes)
{
	enum note_part part = line_part(line);
	char issue[LINE_ISSUE_SIZE];

	fputs("<tr><td>", out);
	put_text(out, *line->title ? line->title : line->code, TEXT_MAX);
	if (line->agreed)
		fprintf(out, "<br><i>%" PRId64 " early or late, as agreed</i>", line->agreed);
	fputs("</td>", out);
	put_element(out, "td", line_issue(line, issue));
	put_element(out, "td class=code", line->barcode);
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
		put_element(out, "td",
			    part == NOTE_APART ? status_describe(line->status) : line->deadline);
	}
	fputs("</tr>\n", out);
}

static void put_totals(FILE *out, const struct note_totals *totals)
{
	for (size_t i = 0; i == 0 || i < totals->n_credits; i++) {
		char amount[MONEY_SIZE] = "";

		fprintf(out, "<tr class=total><td colspan=4>%s</td>", i ? "" : "Total");
		put_number(out, i ? -1 : totals->due, "");
		fputs("<td colspan=3 class=n>", out);
		if (totals->n_credits)
			fprintf(out, "%s ", money_format(totals->credits[i].sum, amount));
		put_text(out, totals->credits[i].currency, TEXT_MAX);
		fputs("</td></tr>\n", out);
	}
}

static void put_footnotes(FILE *out, const struct footnotes *footnotes, int64_t unpriced)
{
	if (footnotes->by_cover)
		fputs("<p>* The cover price, as no net price is known.</p>\n", out);
	if (footnotes->with_earlier)
		fputs("<p>† Less the copies that an earlier note returned.</p>\n", out);
	if (unpriced)
		fprintf(out,
			"<p>Copies with no price, and so not in the credit: %" PRId64 ".</p>\n",
			unpriced);
}

static void put_part(FILE *out, const struct returns_notes *notes, const struct returns_note *note,
		     enum note_part part)
{
	struct tally_line *const *lines;
	size_t count = returns_note_part(notes, note, part, &lines);
	struct footnotes footnotes = { 0 };
	struct note_totals totals = { 0 };

	if (!count) {
		fputs(part == NOTE_DUE ? "<p>No copy is due for credit.</p>\n" : "", out);
		return;
	}
	start_table(out, note, part);
	for (size_t i = 0; i < count; i++)
		put_line(out, lines[i], &footnotes);
	if (part == NOTE_DUE) {
		returns_note_add_up(notes, note, &totals);
		put_totals(out, &totals);
	}
	fputs("</tbody></table>\n", out);
	put_footnotes(out, &footnotes, totals.unpriced);
}

void returns_notes_write_html(FILE *out, const struct returns_notes *notes)
{
	fputs(page_start, out);
	for (size_t i = 0; i < notes->count; i++) {
		put_heading(out, &notes->all[i]);
		for (enum note_part part = NOTE_DUE; part < NOTE_PARTS; part++)
			put_part(out, notes, &notes->all[i], part);
		fputs("<footer><span>Packed by</span><span>Collected by</span></footer>\n</section>\n",
		      out);
	}
	fputs(notes->count ? "</html>\n" : "<p>Nothing has been counted.</p>\n</html>\n", out);
}
