// SPDX-License-Identifier: MIT
#include "send.h"
#include <inttypes.h>

#include "core/common/words.h"
#include "desk/rules/status.h"

void sending_clear(struct sending *sending)
{
	returns_notes_clear(&sending->notes);
	lines_clear(&sending->unclaimed);
	g_clear_pointer(&sending->doubted, g_ptr_array_unref);
}

size_t sending_visit_doubts(const struct sending *sending,
			    void (*visit)(void *data, const char *text), void *data)
{
	if (*sending->doubt && visit)
		visit(data, sending->doubt);
	if (sending->clock_unset && visit)
		visit(data, _("this machine's clock is wrong, and so the note's date would be"));
	for (guint i = 0; visit && i < sending->doubted->len; i++) {
		const struct tally_line *line = sending->doubted->pdata[i];
		char issue[LINE_ISSUE_SIZE], text[1024];
		const char *name = line_issue(line, issue);

		snprintf(text, sizeof(text), "%" PRId64 " × %.200s · %.200s · %.200s: %s",
			 line->shortfall ?: line->copies, line_name(line),
			 *name ? name : line->barcode, *line->owner ? line->owner : line->supplier,
			 _(line->doubt));
		visit(data, text);
	}
	return !!*sending->doubt + sending->clock_unset + sending->doubted->len;
}

/* Leaves in the drafts only the lines that they tell, and drops those that ask for no money. */
static void keep_news(const struct side *side, struct sending *sending)
{
	struct returns_notes *notes = &sending->notes;
	size_t kept = 0;

	for (size_t i = 0; i < notes->count; i++) {
		struct returns_note note = notes->all[i];
		struct tally_line **lines = notes->lines.all + note.first;
		bool is_wanted = sending->closes;

		note.count = 0;
		for (size_t j = 0; j < notes->all[i].count; j++) {
			struct tally_line *line = lines[j];

			sending->unchecked += line_has_status(line, STATUS_UNCHECKED);
			is_wanted |= side->asks_for_money(line);
			if (!side->is_told(line))
				continue;
			lines[j] = lines[note.count];
			lines[note.count++] = line;
		}
		if (is_wanted)
			notes->all[kept++] = note;
	}
	notes->count = kept;
}

static int64_t copies_asked_for(const struct tally_line *line)
{
	return line_has_status(line, STATUS_DUE) ? line->copies : line->shortfall;
}

/* With what the whole @note asks for the issue of its @line. */
static int check_last(struct tally *tally, const struct returns_notes *notes,
		      const struct returns_note *note, struct tally_line *line)
{
	g_autoptr(GArray) sums = g_array_new(false, false, sizeof(struct line_sums));
	int64_t taken_off = TRY(sent_add_up(tally, line, sums));
	struct line_sums asked = { 0 };

	for (size_t i = note->first; i < note->first + note->count; i++)
		if (notes->lines.all[i]->issue_id == line->issue_id)
			asked.returned += copies_asked_for(notes->lines.all[i]);
	g_array_append_val(sums, asked);
	if (last_check_excess((void *)sums->data, sums->len, taken_off))
		line->doubt = N_(
			"with this, more copies would be credited and claimed than were invoiced");
	return 0;
}

static int doubt_drafts(struct tally *tally, struct sending *sending)
{
	const struct returns_notes *notes = &sending->notes;

	for (const struct returns_note *note = notes->all; note < notes->all + notes->count;
	     note++) {
		for (size_t i = note->first; i < note->first + note->count; i++) {
			struct tally_line *line = notes->lines.all[i];

			if (line->delivery && copies_asked_for(line) > 0 && !tally->is_former)
				TRY(check_last(tally, notes, note, line));
			if (*line->doubt && !*line->owner)
				g_ptr_array_add(sending->doubted, line);
		}
	}
	return 0;
}

/* Copies that are of no supplier are on none of the drafts that were asked for. */
static void look_at_strays(const struct note_request *request, struct sending *sending)
{
	const struct tally_lines *lines = &sending->notes.lines;

	for (size_t i = 0; i < lines->count; i++) {
		struct tally_line *line = lines->all[i];

		if (*line->owner &&
		    (!request->supplier || words_same(request->supplier, line->owner)))
			g_ptr_array_add(sending->doubted, line);
		if (line_has_status(line, STATUS_NO_ADDON))
			sending->bare += line->copies;
	}
}

/* No claim can be sent from a closed tally. */
static int doubt_unclaimed(struct tally *tally, struct sending *sending)
{
	struct tally_lines *lines = &sending->unclaimed;
	int r;

	lines->date = sending->notes.lines.date;
	tally->side = SIDE_ARRIVALS;
	r = listing_make_all(tally, lines, false);
	tally->side = SIDE_RETURNS;
	for (size_t i = 0; i < lines->count; i++) {
		lines->all[i]->doubt =
			N_("this shortage was not settled by a claim, and no longer can be");
		if (lines->all[i]->shortfall)
			g_ptr_array_add(sending->doubted, lines->all[i]);
	}
	return r;
}

static int store_notes(struct tally *tally, const char *pattern, struct sending *sending)
{
	struct returns_notes *notes = &sending->notes;
	int64_t last = TRY(notes_last(tally));

	if (!*pattern)
		pattern = sending->closes ? "{tally}" : "{tally}-{note}";
	for (struct returns_note *note = notes->all; note < notes->all + notes->count; note++) {
		returns_note_number(notes, note, ++last, pattern, tally);
		note->is_closing = sending->closes;
		for (size_t i = note->first; i < note->first + note->count; i++)
			notes->lines.all[i]->note = note->number;
		TRY(notes_store(tally, note, &notes->lines));
	}
	sending->dropped = TRY(listing_side(tally)->store_sent(tally, &notes->lines));
	tally->upheavals++;
	return sending->closes ? tally_freeze(tally, notes->lines.date) : 0;
}

static bool is_as_shown(const struct sending *sending)
{
	struct note_totals totals = { 0 };

	for (size_t i = 0; i < sending->notes.count; i++)
		returns_note_add_up(&sending->notes, &sending->notes.all[i], &totals);
	return !sending->shown || !sending->notes.count || totals.mark == *sending->shown;
}

int send_within(struct tally *tally, const struct note_request *request, struct sending *sending)
{
	struct returns_notes *notes = &sending->notes;

	sending->doubted = g_ptr_array_new();
	TRY(family_bind(tally, NULL));
	TRY(returns_notes_draft(tally, request, notes));
	TRY(visits_doubt(tally, sending->doubt));
	keep_news(listing_side(tally), sending);
	TRY(doubt_drafts(tally, sending));
	look_at_strays(request, sending);
	if (sending->closes)
		TRY(doubt_unclaimed(tally, sending));
	sending->clock_unset = request->clock_unset && notes->count;
	sending->is_other = !is_as_shown(sending);
	sending->is_stopped = sending->is_other ||
			      (!sending->anyway && sending_visit_doubts(sending, NULL, NULL));
	if (sending->is_stopped)
		return 0;
	/* A doubt that is overruled must not stop the next note too. */
	for (guint i = 0; i < sending->doubted->len; i++)
		((struct tally_line *)sending->doubted->pdata[i])->is_overruled = true;
	if (notes->count || sending->closes || sending->doubted->len)
		TRY(store_notes(tally, request->settings->reference, sending));
	return visits_settle(tally);
}

int send_notes(struct tally *tally, const struct note_request *request, struct sending *sending)
{
	TRY(tally_begin(tally));
	TRY(sql_end(&tally->sql, send_within(tally, request, sending)));
	returns_notes_arrange(&sending->notes);
	return 0;
}
