// SPDX-License-Identifier: MIT
#include "claim.h"

#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/common/event.h"
#include "desk/fields.h"
#include "desk/rules/status.h"
#include "host/event/field.h"
#include "page.h"

const struct sheet_column claim_columns[] = {
	{ .name = "supplier" },
	{ "title", CELL_TITLE, N_("Title") },
	{ "issue", CELL_ISSUE, N_("Issue") },
	{ .name = "issue_start" },
	{ .name = "article" },
	{ "barcode", CELL_BARCODE, N_("Barcode") },
	{ "delivered", CELL_NUMBER, N_("On the note") },
	{ "arrived", CELL_NUMBER, N_("Arrived") },
	{ "short", CELL_COUNT, N_("Short") },
	{ "extra", .kind = CELL_COUNT },
	{ "claimed_earlier", .kind = CELL_COUNT },
	{ "price", .kind = CELL_AMOUNT },
	{ "net_price", .kind = CELL_AMOUNT },
	{ "claim", CELL_MONEY, N_("Claim") },
	{ .name = "currency" },
	{ "status", CELL_STATUS, N_("Finding") },
	{ .name = "on_sale" },
	{ .name = "doubt" },
	{ .name = "shop" },
	{ .name = "account" },
	{ .name = "date" },
	{ .name = "reference" },
	{ "note", .kind = CELL_NUMBER },
	{ .name = "top_up" },
	{ 0 },
};

static void add_lines(struct pubscan_event *event, const struct returns_notes *notes,
		      const struct returns_note *note, bool are_short)
{
	for (size_t i = note->first; i < note->first + note->count; i++) {
		if ((notes->lines.all[i]->shortfall > 0) != are_short)
			continue;
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		fields_add_arrival(event, notes->lines.all[i]);
		fields_add_heading(event, note);
		pubscan_event_close(event);
	}
}

const struct pubscan_value *claim_lines(const struct returns_notes *notes,
					const struct returns_note *note,
					struct pubscan_event *event)
{
	pubscan_event_clear(event);
	pubscan_event_open(event, "lines", PUBSCAN_LIST);
	for (size_t i = 0; i < notes->count; i++) {
		if (note && note != &notes->all[i])
			continue;
		add_lines(event, notes, &notes->all[i], true);
		add_lines(event, notes, &notes->all[i], false);
	}
	pubscan_event_close(event);
	return event_finish(event) < 0 ? NULL : field_find(event, "lines");
}

static bool is_settled(const char *finding)
{
	return text_word_in(finding, STATUS_ARRIVED " " STATUS_COMPLETE " " STATUS_CLAIMED);
}

bool claim_is_finding(const struct pubscan_value *line)
{
	return !is_settled(record_text(line, "status"));
}

/* @only is as in struct note_totals. Returns how many copies there were. */
static int64_t visit_total(const struct returns_notes *notes, const struct returns_note *note,
			   int only, void (*visit)(FILE *out, const char *text), FILE *out)
{
	struct note_totals totals = { .only = only };
	CLEANUP(freep) char *credits = NULL;
	char copies[64] = "", unpriced[128] = "", text[1024];
	int64_t count;

	returns_note_add_up(notes, note, &totals);
	count = totals.due + totals.late;
	credits = note_totals_credits(&totals);
	if (only)
		snprintf(copies, sizeof(copies), plural("%lld copy", "%lld copies", count),
			 (long long)count);
	if (totals.unpriced)
		snprintf(unpriced, sizeof(unpriced), _(" (%lld without a price)"),
			 (long long)totals.unpriced);
	snprintf(text, sizeof(text), "%s: %s%s%s%s",
		 !only	  ? _("Total") :
		 only < 0 ? _("Came after an earlier claim, and no longer claimed") :
			    _("Claimed as short"),
		 copies, only && totals.n_credits ? ", " : "", credits ?: "", unpriced);
	if (count)
		visit(out, text);
	return count;
}

void claim_visit_sums(const struct returns_notes *notes, const struct returns_note *note,
		      void (*visit)(FILE *out, const char *text), FILE *out)
{
	bool by_cover = false;
	int settled = 0;
	char text[1024];

	visit_total(notes, note, 1, visit, out);
	if (visit_total(notes, note, -1, visit, out))
		visit_total(notes, note, 0, visit, out);
	for (size_t i = note->first; i < note->first + note->count; i++) {
		const struct tally_line *line = notes->lines.all[i];
		const char *issue = line_issue(line, (char[LINE_ISSUE_SIZE]){ 0 });

		settled += is_settled(fields_finding(line));
		by_cover |= *line->credit && !*line->net_price;
		snprintf(text, sizeof(text), "%.200s · %.200s: ", line_name(line),
			 *issue ? issue : line->barcode);
		if (*line->doubt && note->is_draft)
			snprintf(text + strlen(text), 512, "%s: %s", _("Doubt"), _(line->doubt));
		else if (line->earlier && line->shortfall)
			snprintf(text + strlen(text), 512, _("earlier notes claimed %lld"),
				 (long long)line->earlier);
		else
			continue;
		visit(out, text);
	}
	if (by_cover)
		visit(out, _("The cover price, as no net price is known."));
	snprintf(text, sizeof(text), _("Issues that are in order, or claimed already: %d"),
		 settled);
	if (settled)
		visit(out, text);
}

/* As csv_cell_print(), it ends the program rather than write half a note. */
static const struct pubscan_value *need_lines(const struct returns_notes *notes,
					      const struct returns_note *note,
					      struct pubscan_event **event)
{
	const struct pubscan_value *lines =
		pubscan_event_new(event) < 0 ? NULL : claim_lines(notes, note, *event);

	if (lines)
		return lines;
	message_error("out of memory");
	exit(EXIT_USAGE);
}

void claim_put_html(FILE *out, const struct returns_notes *notes, const struct returns_note *note)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	sheet_write_table(out, claim_columns, need_lines(notes, note, &event), claim_is_finding);
	claim_visit_sums(notes, note, page_put_sentence, out);
}

void claim_write_csv(FILE *out, const struct returns_notes *notes, char delimiter)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	sheet_write_csv(out, claim_columns, need_lines(notes, NULL, &event), delimiter);
}
