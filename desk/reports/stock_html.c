// SPDX-License-Identifier: MIT
#include "stock_html.h"

#include <sys/param.h>

#include "client/language/local.h"
#include "host/event/field.h"
#include "page.h"

/* A chart has a title's latest issues, in units of a quarter of a millimetre. */
#define BARS 30
#define CHART_WIDTH 180
#define CHART_HEIGHT 36

/* From the bottom up. They differ in grey too. What is left of `delivered` is the last. */
static const struct {
	const char *field, *colour, *name;
} layers[] = {
	{ "till_sold", "#14532d", N_("Sold") },
	{ "returned", "#8fb3d9", N_("Returned") },
	{ "missing", "#e8590c", NC_("copies in stock", "Missing") },
	{ "", "#e4e4e4", N_("Not known yet") },
};

static const struct sheet_column title_columns[] = {
	{ "title", CELL_TITLE, N_("Title") },
	{ "sell_through", CELL_PERCENT, N_("Sell-through") },
	{ "delivered", CELL_NUMBER, N_("Delivered") },
	{ "till_sold", CELL_NUMBER, N_("Sold") },
	{ "no_addon", CELL_COUNT, N_("No add-on") },
	{ "returned", CELL_NUMBER, N_("Returned") },
	{ "missing", CELL_MISSING, NC_("copies in stock", "Missing") },
	{ 0 },
};

static const struct sheet_column issue_columns[] = {
	{ "title", CELL_TITLE, N_("Title") },
	{ "issue", CELL_ISSUE, N_("Issue") },
	{ "barcode", CELL_BARCODE, N_("Barcode") },
	{ "delivered", CELL_NUMBER, N_("Delivered") },
	{ "till_sold", CELL_NUMBER, N_("Sold") },
	{ "returned", CELL_NUMBER, N_("Returned") },
	{ "missing", CELL_MISSING, NC_("copies in stock", "Missing") },
	{ 0 },
};

static int64_t height_of(const struct pubscan_value *issue)
{
	return MAX(record_number(issue, "delivered"),
		   MAX(record_number(issue, "till_sold"), 0) + record_number(issue, "returned"));
}

static void put_bar(FILE *out, const struct pubscan_value *issue, int x, int width, int64_t most)
{
	int64_t below = 0;

	for (size_t i = 0; i < ARRAY_SIZE(layers); i++) {
		int64_t copies = *layers[i].field ? MAX(record_number(issue, layers[i].field), 0) :
						    height_of(issue) - below;
		/* In hundredths, so that no locale can change a decimal point. */
		long long top = (below + copies) * CHART_HEIGHT * 100 / most,
			  bottom = below * CHART_HEIGHT * 100 / most;

		if (copies > 0)
			fprintf(out, "<rect x='%d' y='%lld' width='%d' height='%lld' fill='%s'/>",
				x * 100, CHART_HEIGHT * 100LL - top, width * 80, top - bottom,
				layers[i].colour);
		below += copies;
	}
}

static void put_chart(FILE *out, const struct pubscan_value *issue, int count)
{
	const struct pubscan_value *each;
	int width = CHART_WIDTH / MIN(MAX(count, BARS / 3), BARS);
	int64_t most = 1;

	for (; count > BARS; count--)
		issue = pubscan_value_next(issue);
	for (each = issue; !stock_is_title(each); each = pubscan_value_next(each))
		most = MAX(most, height_of(each));
	fprintf(out, "<td><svg width='%dmm' height='%dmm' viewBox='0 0 %d00 %d00'>",
		CHART_WIDTH / 4, CHART_HEIGHT / 4, CHART_WIDTH, CHART_HEIGHT);
	for (int i = 0; i < count; i++, issue = pubscan_value_next(issue))
		put_bar(out, issue, i * width, width, most);
	fputs("</svg></td>", out);
}

static void put_titles(FILE *out, const struct pubscan_value *lines)
{
	const struct pubscan_value *first = pubscan_value_first(lines);
	int count = 0;

	sheet_start_table(out, title_columns);
	page_put_element(out, "th", _("Issue by issue"));
	fputs("</tr></thead>\n<tbody>\n", out);
	pubscan_value_foreach(line, lines) {
		if (!stock_is_title(line)) {
			count++;
			continue;
		}
		sheet_start_row(out, title_columns, line);
		put_chart(out, first, count);
		fputs("</tr>\n", out);
		first = pubscan_value_next(line);
		count = 0;
	}
	fputs("</tbody></table>\n", out);
}

static bool has_missing(const struct pubscan_value *line)
{
	return !stock_is_title(line) && record_number(line, "missing");
}

void stock_visit_remarks(const struct pubscan_event *event,
			 void (*visit)(FILE *out, const char *text), FILE *out)
{
	bool has_limit = false, has_negative = false, has_uncovered = false, has_partial = false;
	int64_t no_note = 0, differing = 0;
	char text[512];

	pubscan_value_foreach(line, field_find(event, "lines")) {
		no_note += record_number(line, "no_note");
		differing += pubscan_value_find(line, "arrived") != NULL;
		has_limit |= pubscan_value_find(line, "missing_at_least") != NULL;
		has_partial |= record_number(line, "is_partial") != 0;
		has_negative |= record_number(line, "missing") < 0;
		has_uncovered |= !pubscan_value_find(line, "missing");
	}
	snprintf(text, sizeof(text), _("The sales are from %s to %s."),
		 local_day(field_text(event, "sales_from"), LOCAL),
		 local_day(field_text(event, "sales_to"), LOCAL));
	visit(out, field_find(event, "sales_from") ? text : _("The file has no sales."));
	visit(out, field_text(event, "account"));
	pubscan_value_foreach(status, field_find(event, "statuses"))
		visit(out, record_text(status, "text"));
	pubscan_value_foreach(warning, field_find(event, "warnings"))
		visit(out, pubscan_value_string(warning));
	if (has_uncovered)
		visit(out,
		      _("Missing copies are given only once an issue is done with, and where the sales cover its time on sale."));
	if (has_limit)
		visit(out, _("≤ means that sales with no add-on may be of that issue."));
	if (has_partial)
		visit(out,
		      _("≥ means that the sales cover none of that title's issues for all its time on sale."));
	if (has_negative)
		visit(out,
		      _("A negative number means that more were sold and returned than were delivered."));
	snprintf(text, sizeof(text),
		 _("Copies sold of issues that are on no delivery note, and so left out: %lld"),
		 (long long)no_note);
	if (no_note)
		visit(out, text);
	snprintf(text, sizeof(text),
		 _("Issues with extra copies counted in, or a shortage that is not claimed: %lld"),
		 (long long)differing);
	if (differing)
		visit(out, text);
}

void stock_write_html(FILE *out, const struct pubscan_event *event)
{
	const struct pubscan_value *lines = field_find(event, "lines");

	page_start(out, _("Stock"), true);
	fputs("<section>", out);
	page_put_element(out, "h1", _("Stock"));
	stock_visit_remarks(event, page_put_sentence, out);
	fputs("<p>", out);
	for (size_t i = 0; i < ARRAY_SIZE(layers); i++)
		fprintf(out, "<span style='color:%s'>■</span>&nbsp;%s &emsp;", layers[i].colour,
			_(layers[i].name));
	fputs("</p>\n", out);
	put_titles(out, lines);
	sheet_page.table(out, &(struct sheet_table){ issue_columns, lines,
						     N_("Issues with missing copies"),
						     .is_wanted = has_missing });
	fputs("</section>\n</html>\n", out);
}
