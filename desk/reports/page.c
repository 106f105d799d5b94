// SPDX-License-Identifier: MIT
#include "page.h"

#include <inttypes.h>

#include "client/language/local.h"

static const char style[] =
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
	"footer span { flex: 1; border-top: 0.2mm solid #000; font-size: 8pt }\n";

/* A closed tally of schema 3 prints without this, as it did. Columns fit each language's words. */
static const char later_style[] =
	"table { table-layout: auto } col { width: auto !important }\n"
	"th, td + td { overflow-wrap: normal } td.n, td.day { white-space: nowrap }\n"
	"td:first-child { width: 25% } td:nth-child(2) { min-width: 20mm }\n"
	".raw, .code b { overflow-wrap: anywhere }\n"
	".code b { display: block; font-size: 9pt; margin-top: -0.4mm }\n"
	"dl { grid-template-columns: minmax(24mm, max-content) 1fr; column-gap: 3mm }\n"
	"footer { margin-top: 22mm } footer small { display: block; font: inherit; color: #444 }\n";

void page_start(FILE *out, const char *title, bool numbers_sheets, bool is_former)
{
	fprintf(out,
		"<!DOCTYPE html>\n<html lang=\"%s\">\n<meta charset=\"utf-8\">\n"
		"<meta name=\"viewport\" content=\"width=device-width\">\n"
		"<title>%s</title>\n<style>\n@page { size: A4; margin: 14mm 14mm 16mm;\n",
		language_current()->code, title);
	if (numbers_sheets)
		fprintf(out,
			"  @bottom-right { content: '%s ' counter(page) ' %s ' counter(pages);\n"
			"    font: 8pt sans-serif }",
			/* Translators: as in "Page 1 of 2". Neither word may have a ' in it. */
			_("Page"), _("of"));
	fprintf(out, " }\n%s%s</style>\n", style, is_former ? "" : later_style);
}

void page_put_element(FILE *out, const char *tag, const char *text)
{
	fprintf(out, "<%s>", tag);
	html_put(out, text, TEXT_MAX);
	fprintf(out, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void page_put_heading(FILE *out, const struct returns_note *note)
{
	char number[24] = "";
	const char *const facts[][2] = {
		{ N_("Number"), number },
		{ N_("From"), note->shop },
		{ N_("Address"), note->shop_address },
		{ N_("Account"), note->account },
		{ N_("Date"), local_day(note->date, LOCAL) },
		{ N_("Reference"), note->reference },
		{ N_("State"), note->is_draft ? _("Draft: this has not been sent") : "" },
	};

	snprintf(number, sizeof(number), "%.0" PRId64, note->number);
	fprintf(out, "<h1>%s%s", returns_note_title(note), *note->supplier ? " " : "");
	html_put(out, note->supplier, TEXT_MAX);
	fputs("</h1>\n<dl>", out);
	for (size_t i = 0; i < ARRAY_SIZE(facts); i++) {
		if (!*facts[i][1])
			continue;
		fprintf(out, "<dt>%s</dt><dd>", _(facts[i][0]));
		html_put(out, facts[i][1], SETTING_MAX);
		fputs("</dd>", out);
	}
	fputs("</dl>\n", out);
}

void page_put_signature(FILE *out, const char *who, bool is_former)
{
	fprintf(out, "<span>%s", who);
	if (!is_former)
		page_put_element(out, "small", _("Name, date and signature"));
	fputs("</span>", out);
}

void page_put_sentence(FILE *out, const char *text)
{
	fputs("<p>", out);
	html_put(out, text, SIZE_MAX);
	fputs("</p>\n", out);
}
