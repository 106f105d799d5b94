// SPDX-License-Identifier: MIT
#include "send.h"

#include <inttypes.h>

#include "claims.h"
#include "desk/store/family.h"
#include "desk/rules/status.h"

void sending_clear(struct sending *sending)
{
	returns_notes_clear(&sending->notes);
}

size_t sending_visit_doubts(const struct sending *sending,
			    void (*visit)(void *data, const char *text), void *data)
{
	const struct returns_notes *notes = &sending->notes;
	size_t count = !!*sending->doubt + sending->clock_unset;

	if (*sending->doubt && visit)
		visit(data, sending->doubt);
	if (sending->clock_unset && visit)
		visit(data, _("this machine's clock is wrong, and so the note's date would be"));
	for (const struct returns_note *note = notes->all; note < notes->all + notes->count;
	     note++) {
		for (size_t i = note->first; i < note->first + note->count; i++) {
			const struct tally_line *line = notes->lines.all[i];
			char issue[LINE_ISSUE_SIZE], text[1024];
			const char *name = line_issue(line, issue);

			count += !!*line->doubt;
			if (!*line->doubt || !visit)
				continue;
			snprintf(text, sizeof(text), "%" PRId64 " × %.200s · %.200s · %.200s: %s",
				 line->shortfall ?: line->copies, line_name(line),
				 *name ? name : line->barcode, line->supplier, _(line->doubt));
			visit(data, text);
		}
	}
	return count;
}

static int store_note(struct tally *tally, const struct returns_notes *notes,
		      const struct returns_note *note, bool closing)
{
	TRY(sql_run(
		&tally->sql,
		"INSERT INTO notes (number, supplier, date, shop, shop_address, account, reference, "
		"  closing, line_order, language, incoming) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
		"ittttttitti", note->number, note->supplier, note->date, note->shop,
		note->shop_address, note->account, note->reference, (int64_t)closing,
		note->by_rows ? ORDER_ROWS : ORDER_TITLES, note->language->code,
		(int64_t)note->is_claim));
	for (size_t i = 0; i < note->count; i++) {
		const struct tally_line *line = notes->lines.all[note->first + i];

		TRY(sql_run(
			&tally->sql,
			"INSERT INTO note_lines VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
			"  ?, ?, ?, nullif(?, -1), ?, ?, nullif(?, -1), ?, ?, ?, ?, ?)",
			"iitttttttttttttttiiiiitttii", note->number, (int64_t)i, line->supplier,
			line->title, line->code, line->gtin, line->addon, line->barcode,
			line->issue, line->issue_start, line->on_sale, line->status, line->price,
			line->net_price, line->currency, line->deadline, line->doubt, line->copies,
			line->delivered, line->earlier, line->agreed, line->sold, line->credit,
			line->article, line->place, line->shortfall, line->extra));
	}
	return 0;
}

/* Takes a part of a row off the open ones. The rest keeps the id, and is shared out as before. */
static int settle_copies(struct tally *tally, const struct portion *portion, int64_t number)
{
	int64_t shelved = line_has_status(portion->line, STATUS_ON_SALE) ? portion->copies : 0;
	struct sql *sql = &tally->sql;

	if (TRY(sql_run(sql, "UPDATE copies SET note = ? WHERE id = ? AND quantity = ? RETURNING 1",
			"iii", number, portion->id, portion->copies)))
		return (int)sql_run(sql, "DELETE FROM judgements WHERE id = ?", "i", portion->id);
	TRY(sql_run(sql,
		    "INSERT INTO copies (counted, scanner, raw, gtin, addon, quantity, day, rules, "
		    "  clock_unset, shelved, agreed, picked, note) "
		    "SELECT counted, scanner, raw, gtin, addon, ?2, day, rules, clock_unset, "
		    "  min(shelved, ?3), agreed, picked, ?4 FROM copies WHERE id = ?1",
		    "iiii", portion->id, portion->copies, shelved, number));
	return (int)sql_run(
		sql,
		"UPDATE copies SET quantity = quantity - ?2, shelved = max(shelved - ?3, 0) "
		"WHERE id = ?1",
		"iii", portion->id, portion->copies, shelved);
}

/* The copies of one line and day come to one row. */
static int store_returned(struct tally *tally, const struct portion *portion, int64_t number)
{
	const struct tally_line *line = portion->line;
	struct barcode_numbers barcode = family_numbers(line->gtin, line->addon);

	if (TRY(sql_run(
		    &tally->sql,
		    "UPDATE returned SET copies = copies + ? WHERE (addon, gtin, day) = (?, ?, ?) "
		    "AND issue_day IS ? AND note = ? RETURNING 1",
		    "iiiddi", portion->copies, barcode.addon, barcode.gtin, portion->day,
		    portion->issue_day, number)))
		return 0;
	return (int)sql_run(&tally->sql,
			    "INSERT INTO returned (gtin, addon, day, issue_day, supplier, copies, "
			    "  keep_until, note, has_successor) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
			    "iiddtidii", barcode.gtin, barcode.addon, portion->day,
			    portion->issue_day, line->supplier, portion->copies,
			    portion->keep_until, number, (int64_t)portion->has_successor);
}

static int64_t number_for(const struct returns_notes *notes, const struct tally_line *line)
{
	for (const struct returns_note *note = notes->all; note < notes->all + notes->count; note++)
		if (strcasecmp(notes->lines.all[note->first]->supplier, line->supplier) == 0)
			return note->number;
	return 0;
}

static int settle_all(struct tally *tally, struct sending *sending)
{
	const struct tally_lines *lines = &sending->notes.lines;

	for (size_t i = 0; i < lines->n_portions; i++) {
		const struct portion *portion = &lines->portions[i];
		int64_t number = number_for(&sending->notes, portion->line);
		bool is_due = line_has_status(portion->line, STATUS_DUE);

		if (!number && (is_due || portion->day >= lines->date - RECALL_DAYS))
			continue;
		sending->dropped += number ? 0 : portion->copies;
		TRY(settle_copies(tally, portion, number));
		if (is_due)
			TRY(store_returned(tally, portion, number));
	}
	TRY(sql_execute(&tally->sql, "DELETE FROM judgements "
				     "WHERE (SELECT undone FROM copies WHERE id = judgements.id)"));
	return sending->closes ? claims_retire_within(tally, DAY_NEVER) : 0;
}

static void drop_those_with_nothing_due(struct returns_notes *notes)
{
	size_t kept = 0;

	for (size_t i = 0; i < notes->count; i++)
		if (line_has_status(notes->lines.all[notes->all[i].first], STATUS_DUE))
			notes->all[kept++] = notes->all[i];
	notes->count = kept;
}

/* The trigger stops other programs. */
static int freeze(struct tally *tally, int date)
{
	TRY(sql_run(&tally->sql, "UPDATE tally SET closed = ?", "d", date));
	calendar_format(date, tally->closed);
	return sql_execute(&tally->sql, "CREATE TRIGGER closed BEFORE INSERT ON copies "
					"BEGIN SELECT raise(ABORT, 'the tally is closed'); END");
}

int send_within(struct tally *tally, const struct note_request *request, struct sending *sending)
{
	const char *pattern = request->settings->reference;
	struct returns_notes *notes = &sending->notes;
	int64_t last = TRY(returns_notes_last(tally));

	TRY(returns_notes_draft(tally, request, notes));
	TRY(visits_doubt(tally, sending->doubt));
	if (tally->side == SIDE_ARRIVALS)
		sending->unchecked = claims_keep_news(notes);
	else if (!sending->closes)
		drop_those_with_nothing_due(notes);
	sending->clock_unset = request->clock_unset && notes->count;
	sending->is_stopped = !sending->anyway && sending_visit_doubts(sending, NULL, NULL);
	if (sending->is_stopped || (!notes->count && !sending->closes))
		return sending->is_stopped ? 0 : visits_settle(tally);
	if (!*pattern)
		pattern = sending->closes ? "{tally}" : "{tally}-{note}";
	for (size_t i = 0; i < notes->count; i++) {
		returns_note_number(&notes->all[i], ++last, pattern, tally);
		TRY(store_note(tally, notes, &notes->all[i], sending->closes));
	}
	TRY(tally->side ? claims_store(tally, notes) : settle_all(tally, sending));
	TRY(visits_settle(tally));
	tally->upheavals++;
	return sending->closes ? freeze(tally, notes->lines.date) : 0;
}

int send_notes(struct tally *tally, const struct note_request *request, struct sending *sending)
{
	TRY(tally_begin(tally));
	return sql_end(&tally->sql, send_within(tally, request, sending) ?:
					    returns_notes_arrange(tally, &sending->notes));
}
