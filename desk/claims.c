// SPDX-License-Identifier: MIT
#include "claims.h"

#include "desk/store/family.h"
#include "desk/rules/share_in.h"
#include "desk/rules/status.h"

int64_t claims_keep_news(struct returns_notes *notes)
{
	int64_t unchecked = 0;
	size_t kept = 0;

	for (size_t i = 0; i < notes->count; i++) {
		struct returns_note note = notes->all[i];
		struct tally_line **lines = notes->lines.all + note.first;
		bool has_claim = false;

		note.count = 0;
		for (size_t j = 0; j < notes->all[i].count; j++) {
			struct tally_line *line = lines[j];

			unchecked += line_has_status(line, STATUS_UNCHECKED);
			has_claim |= line->shortfall != 0;
			if (!line->shortfall && !line->extra)
				continue;
			lines[j] = lines[note.count];
			lines[note.count++] = line;
		}
		if (has_claim)
			notes->all[kept++] = note;
	}
	notes->count = kept;
	return unchecked;
}

/* Takes the figures of @line, but for its @copies. */
static int add_row(struct tally *tally, const struct tally_line *line, int64_t copies)
{
	struct barcode_numbers barcode = family_numbers(line->gtin, line->addon);

	return (int)sql_run(
		&tally->sql,
		"INSERT INTO arrived VALUES (?, ?, ?, ?, ?, ?, ?, iif(?5, NULL, ?), ?, ?, NULL)",
		"iidtiiiiii", barcode.gtin, barcode.addon, line->came ?: line->counted_on,
		line->supplier, copies, line->shortfall, line->extra, line->delivered,
		(int64_t)line->taken_off, line->copies);
}

int claims_store(struct tally *tally, const struct returns_notes *notes)
{
	for (const struct returns_note *note = notes->all; note < notes->all + notes->count; note++)
		for (size_t i = note->first; i < note->first + note->count; i++)
			TRY(add_row(tally, notes->lines.all[i], 0));
	return (int)sql_run(&tally->sql,
			    "UPDATE tally SET claimed_id = (SELECT max(id) FROM copies)", "");
}

/* Returns whether its old copies can go. They stay while a claim has yet to be taken back. */
static int add_up_family(struct tally *tally, const char *name, int before)
{
	CLEANUP(family_clear) struct family family = { 0 };
	struct sharing *sharing = &family.sharing;

	if (before != DAY_NEVER) {
		TRY(family_load_shared(tally, SIDE_ARRIVALS, name, &family));
		FOR_EACH(each, sharing)
			if (share_in_balance(each).shortfall < 0)
				return 0;
		family_clear(&family);
	}
	TRY(family_load(tally, SIDE_ARRIVALS, name, &family));
	while (sharing->n_scans && sharing->scans[sharing->n_scans - 1].day >= before)
		sharing->n_scans--;
	for (size_t i = 0; i < sharing->n_consignments; i++)
		family.models[i]->copies = sharing->consignments[i].arrival.copies;
	TRY(share_in(sharing));
	for (size_t i = 0; i < sharing->n_consignments; i++) {
		const struct arrival *arrival = &sharing->consignments[i].arrival;
		struct tally_line *line = family.models[i];

		line->came = arrival->day;
		line->counted_on = arrival->counted_on;
		if (arrival->copies > line->copies)
			TRY(add_row(tally, line, arrival->copies - line->copies));
	}
	return 1;
}

int claims_retire_within(struct tally *tally, int before)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;
	int day = before == DAY_NEVER ? 0 : before;
	bool retired = false;

	TRY(sql_query(&tally->sql, &row,
		      "SELECT DISTINCT family FROM judgements CROSS JOIN copies USING (id) "
		      "WHERE +incoming AND day < coalesce(?, 'never') ORDER BY +family",
		      "d", day));
	while (TRY(sql_step(&tally->sql, row))) {
		if (!TRY(add_up_family(tally, sql_text(row, 0), before)))
			continue;
		TRY(sql_run(
			&tally->sql,
			"UPDATE copies SET note = 0 WHERE +incoming AND day < coalesce(?1, 'never') AND id IN ("
			"  SELECT id FROM judgements WHERE family = ?2 AND family <> '' UNION ALL "
			"  SELECT id FROM judgements WHERE ?2 = '' AND family = '')",
			"dt", day, sql_text(row, 0)));
		tally->upheavals++;
		retired = true;
	}
	if (!retired)
		return 0;
	return (int)sql_run(
		&tally->sql,
		"DELETE FROM judgements WHERE (SELECT note = 0 FROM copies WHERE id = judgements.id)",
		"");
}

int claims_retire(struct tally *tally, int today)
{
	TRY(tally_begin(tally));
	return sql_end(&tally->sql, claims_retire_within(tally, today - ARRIVALS_OPEN_DAYS));
}
