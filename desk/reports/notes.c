// SPDX-License-Identifier: MIT
#include "notes.h"
#include <stdarg.h>

#include "core/common/event.h"
#include "desk/fields.h"
#include "desk/rules/status.h"
#include "host/event/field.h"
#include "note_columns.h"
#include "page.h"

#define SENTENCE_SIZE 1024

/* One note on its way to a medium. */
struct writing {
	FILE *out;
	const struct sheet_medium *medium;
	const struct returns_notes *notes;
	const struct returns_note *note;
};

void notes_add_line(struct pubscan_event *event, const struct returns_note *note,
		    const struct tally_line *line)
{
	(note->is_claim ? fields_add_arrival : fields_add_line)(event, line);
	fields_add_heading(event, note);
}

/* A claim has what is short first. */
void notes_visit_lines(const struct returns_notes *notes, const struct returns_note *note,
		       void (*visit)(void *data, const struct returns_note *note,
				     const struct tally_line *line),
		       void *data)
{
	for (int are_short = 1; are_short >= 0; are_short--)
		for (size_t i = note->first; i < note->first + note->count; i++)
			if ((notes->lines.all[i]->shortfall > 0) == are_short)
				visit(data, note, notes->lines.all[i]);
}

/* With the fields that only sheets have. */
static void add_record(void *event, const struct returns_note *note, const struct tally_line *line)
{
	struct money value = { 0 };
	char text[MONEY_SIZE];

	money_add(&value, line->price, line->copies);
	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	notes_add_line(event, note, line);
	event_put(event, "code", line->code);
	event_put(event, "value", *line->price ? money_format(value, text) : NULL);
	if (note->is_claim && line->shortfall <= 0)
		event_put(event, "remark", status_describe(fields_finding(line)));
	pubscan_event_close(event);
}

static struct pubscan_event *start_list(void)
{
	struct pubscan_event *event;

	if (pubscan_event_new(&event) < 0)
		g_error("out of memory");
	pubscan_event_open(event, "lines", PUBSCAN_LIST);
	return event;
}

static const struct pubscan_value *end_list(struct pubscan_event *event)
{
	if (event_finish(event) < 0)
		g_error("out of memory");
	return field_find(event, "lines");
}

void notes_write_csv(FILE *out, const struct returns_notes *notes, enum tally_side side,
		     char delimiter)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = start_list();

	for (size_t i = 0; i < notes->count; i++)
		notes_visit_lines(notes, &notes->all[i], add_record, event);
	sheet_write_csv(out, side == SIDE_ARRIVALS ? claim_columns : returns_csv_columns,
			end_list(event), delimiter);
}

PRINTF(2, 3) static void say(const struct writing *writing, const char *format, ...)
{
	char text[SENTENCE_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	writing->medium->sentence(writing->out, text);
}

void notes_write_total(FILE *out, const struct sheet_medium *medium, const char *name,
		       const struct note_totals *totals)
{
	CLEANUP(freep) char *credits = note_totals_credits(totals);
	long long count = totals->due + totals->late;
	char copies[64], unpriced[128] = "";

	snprintf(copies, sizeof(copies), plural("%lld copy", "%lld copies", count), count);
	if (totals->unpriced)
		snprintf(unpriced, sizeof(unpriced), _(" (%lld without a price)"),
			 (long long)totals->unpriced);
	say(&(struct writing){ out, .medium = medium }, "%s: %s%s%s%s", name, copies,
	    totals->n_credits ? ", " : "", credits ?: "", unpriced);
}

static void write_remark(const struct writing *writing, const struct tally_line *line,
			 const char *remark)
{
	const char *issue = line_issue(line, (char[LINE_ISSUE_SIZE]){ 0 });

	say(writing, "%.200s · %.200s: %s", line_name(line), *issue ? issue : line->barcode,
	    remark);
}

static void write_remarks(const struct writing *writing)
{
	const struct returns_note *note = writing->note;
	bool by_cover = false, with_earlier = false;
	char text[SENTENCE_SIZE / 2];

	for (size_t i = note->first; i < note->first + note->count; i++) {
		const struct tally_line *line = writing->notes->lines.all[i];

		by_cover |= *line->credit && !*line->net_price;
		with_earlier |= line->earlier && line->sold >= 0 && line_part(line) == NOTE_DUE;
		if (line->is_sold_out)
			write_remark(writing, line, _("sold out"));
		snprintf(text, sizeof(text), _("%lld early or late, as agreed"),
			 (long long)line->agreed);
		if (line->agreed)
			write_remark(writing, line, text);
		snprintf(text, sizeof(text), _("earlier claims have %lld"),
			 (long long)line->earlier);
		if (line->earlier && line->shortfall)
			write_remark(writing, line, text);
		snprintf(text, sizeof(text), "%s: %s", _("Doubt"), _(line->doubt));
		if (*line->doubt && note->is_draft)
			write_remark(writing, line, text);
	}
	if (by_cover)
		say(writing, "%s%s", note->is_claim ? "" : "* ",
		    _("The cover price, as no net price is known."));
	if (with_earlier)
		say(writing, "† %s", _("Less the copies on an earlier returns note."));
}

static void write_returns(const struct writing *writing)
{
	const struct returns_note *note = writing->note;
	struct note_totals totals = { 0 };
	char owner[256];

	snprintf(owner, sizeof(owner), "%.100s%s%.100s", note->supplier,
		 *note->supplier ? " · " : "", note->reference);
	returns_note_add_up(writing->notes, note, &totals);
	for (enum note_part part = NOTE_DUE; part < NOTE_PARTS; part++) {
		CLEANUP(pubscan_event_freep) struct pubscan_event *event = start_list();
		struct sheet_table table = returns_tables[part];
		struct tally_line *const *lines = NULL;
		size_t count = returns_note_part(writing->notes, note, part, &lines);

		for (size_t i = 0; i < count; i++)
			add_record(event, note, lines[i]);
		table.lines = end_list(event);
		table.owner = owner;
		writing->medium->table(writing->out, &table);
		if (part != NOTE_DUE)
			continue;
		notes_write_total(writing->out, writing->medium, _("Due for credit"), &totals);
		write_remarks(writing);
	}
}

static bool is_finding(const struct pubscan_value *line)
{
	return !text_word_in(record_text(line, "status"),
			     STATUS_ARRIVED " " STATUS_COMPLETE " " STATUS_CLAIMED);
}

static void write_claim(const struct writing *writing)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = start_list();
	struct note_totals claimed = { .only = 1 }, late = { .only = -1 }, all = { 0 };
	struct sheet_table table = { claim_columns, .is_wanted = is_finding };
	CLEANUP(freep) char *total = NULL;
	int settled = 0;

	notes_visit_lines(writing->notes, writing->note, add_record, event);
	table.lines = end_list(event);
	writing->medium->table(writing->out, &table);
	returns_note_add_up(writing->notes, writing->note, &claimed);
	returns_note_add_up(writing->notes, writing->note, &late);
	returns_note_add_up(writing->notes, writing->note, &all);
	total = note_totals_credits(&all);
	if (claimed.due)
		notes_write_total(writing->out, writing->medium, _("Claimed as short"), &claimed);
	if (late.late)
		notes_write_total(writing->out, writing->medium,
				  _("Came after an earlier claim, and no longer claimed"), &late);
	if (late.late && all.n_credits)
		say(writing, "%s: %s", _("Total"), total ?: "");
	write_remarks(writing);
	pubscan_value_foreach(line, table.lines)
		settled += !is_finding(line);
	if (settled)
		say(writing, _("Issues that are in order, or claimed already: %d"), settled);
}

void notes_write_body(FILE *out, const struct sheet_medium *medium,
		      const struct returns_notes *notes, const struct returns_note *note)
{
	(note->is_claim ? write_claim :
			  write_returns)(&(struct writing){ out, medium, notes, note });
}

static void put_note(FILE *out, const struct returns_notes *notes, const struct returns_note *note)
{
	IN_LANGUAGE(note->language);

	if (note->language == notes->all->language)
		fputs("<section>\n", out);
	else
		fprintf(out, "<section lang=\"%s\">\n", note->language->code);
	page_put_heading(out, note);
	notes_write_body(out, &sheet_page, notes, note);
	fputs("<footer>", out);
	page_put_signature(out, note->is_claim ? _("Checked by") : _("Packed by"));
	page_put_signature(out, note->is_claim ? _("For the supplier") : _("Collected by"));
	fputs("</footer>\n</section>\n", out);
}

void notes_write_html(FILE *out, const struct returns_notes *notes)
{
	IN_LANGUAGE(notes->count ? notes->all->language : language_current());

	/* Sheets are counted through the whole file, which would mislead with several notes. */
	page_start(out, notes->count && notes->all->is_claim ? _("Arrivals") : _("Returns note"),
		   notes->count < 2);
	for (size_t i = 0; i < notes->count; i++)
		put_note(out, notes, &notes->all[i]);
	if (!notes->count)
		page_put_sentence(out, _("Nothing has been counted."));
	fputs("</html>\n", out);
}
