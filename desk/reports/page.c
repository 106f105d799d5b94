// SPDX-License-Identifier: MIT
#include "page.h"

#include <inttypes.h>

#include "client/language/local.h"

/* Columns fit each language's words. */
static const char style[] =
	"body { font: 9pt/1.3 sans-serif; color: #000; background: #fff;\n"
	"  max-width: 182mm; margin: auto }\n"
	"@media screen { section { margin: 10mm 4mm 20mm } }\n"
	"section + section { break-before: page }\n"
	"h1 { font-size: 16pt; margin: 0 0 3mm; overflow-wrap: anywhere }\n"
	"dl { display: grid; grid-template-columns: minmax(24mm, max-content) 1fr;\n"
	"  column-gap: 3mm; margin: 0 0 2mm }\n"
	"dt { color: #444 } dd { margin: 0; overflow-wrap: anywhere }\n"
	"table { width: 100%; border-collapse: collapse }\n"
	"tr { break-inside: avoid }\n"
	"th, td { padding: 1mm 1.2mm; text-align: left; vertical-align: top;\n"
	"  border-bottom: 0.1mm solid #bbb }\n"
	"td:first-child { width: 25% } td:nth-child(2) { min-width: 20mm }\n"
	"td:first-child, .raw, .code b { overflow-wrap: anywhere }\n"
	"td.n, td.day { white-space: nowrap }\n"
	"th { font-size: 8pt; border-bottom: 0.3mm solid #000 }\n"
	".part th { font-size: 11pt; padding: 5mm 0 1mm; border: 0 }\n"
	".part span { float: right; font: 8pt/2 sans-serif }\n"
	".n { text-align: right; font-variant-numeric: tabular-nums }\n"
	".n + :not(.n) { padding-left: 5mm }\n"
	".code { font-size: 7.5pt; padding-top: 1.4mm }\n"
	".code b { display: block; font-size: 9pt; margin-top: -0.4mm }\n"
	"table + p { font-weight: bold; break-before: avoid }\n"
	"footer { display: flex; gap: 14mm; margin-top: 22mm; break-inside: avoid }\n"
	"footer span { flex: 1; border-top: 0.2mm solid #000; font-size: 8pt }\n"
	"footer small { display: block; font: inherit; color: #444 }\n";

void page_start(FILE *out, const char *title, bool numbers_sheets)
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
	fprintf(out, " }\n%s</style>\n", style);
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

void page_put_signature(FILE *out, const char *who)
{
	fprintf(out, "<span>%s", who);
	page_put_element(out, "small", _("Name, date and signature"));
	fputs("</span>", out);
}

void page_put_sentence(FILE *out, const char *text)
{
	fputs("<p>", out);
	html_put(out, text, SIZE_MAX);
	fputs("</p>\n", out);
}
