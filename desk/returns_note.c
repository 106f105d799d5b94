// SPDX-License-Identifier: MIT
#include "returns_note.h"

#include <inttypes.h>

#include "client/language/local.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "desk/store/family.h"
#include "desk/store/preferences.h"
#include "desk/rules/status.h"

void returns_notes_clear(struct returns_notes *notes)
{
	lines_clear(&notes->lines);
	free(notes->buffer.bytes);
	*notes = (struct returns_notes){ 0 };
}

static int add_note(struct tally *tally, struct returns_notes *notes,
		    const struct returns_note *note)
{
	if (buffer_append(&notes->buffer, note, sizeof(*note)) < 0)
		return sql_no_memory(&tally->sql);
	notes->all = (void *)notes->buffer.bytes;
	notes->count++;
	return 0;
}

void returns_note_number(struct returns_note *note, int64_t number, const char *pattern,
			 const struct tally *tally)
{
	char digits[24] = "draft", *at = note->reference, *end = at + sizeof(note->reference) - 1;
	const char *const marks[][2] = { { "{tally}", tally->name },
					 { "{date}", note->date },
					 { "{note}", digits } };

	note->number = number;
	note->is_draft = !number;
	if (number)
		snprintf(digits, sizeof(digits), "%" PRId64, number);
	while (*pattern && at < end) {
		size_t i = 0;

		while (i < ARRAY_SIZE(marks) && !text_starts(pattern, marks[i][0]))
			i++;
		if (i == ARRAY_SIZE(marks)) {
			*at++ = *pattern++;
			continue;
		}
		at = text_copy(at, marks[i][1], strnlen(marks[i][1], end - at));
		pattern += strlen(marks[i][0]);
	}
	*at = '\0';
}

static int find_date(struct tally *tally, const struct note_request *request)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;
	int last_scan;

	TRY(sql_query(&tally->sql, &row, "SELECT max(day) FROM open_copies WHERE NOT undone", ""));
	TRY(sql_step(&tally->sql, row));
	last_scan = sql_day(row, 0);
	return request->fixed || request->day > last_scan ? request->day : last_scan;
}

static bool is_wanted(const struct note_request *request, const char *supplier)
{
	return !request->supplier || words_same(supplier, request->supplier);
}

static int read_preferences(struct tally *tally, const struct note_request *request,
			    struct returns_note *note)
{
	char order[SETTING_MAX], language[SETTING_MAX], own_language[SETTING_MAX];
	const struct {
		struct preference which;
		char *value;
	} wanted[] = {
		{ { "", "shop" }, note->shop },
		{ { "", "shop_address" }, note->shop_address },
		{ { "", "language" }, language },
		{ { note->supplier, "account" }, note->account },
		{ { note->supplier, "order" }, order },
		{ { note->supplier, "language" }, own_language },
	};

	for (size_t i = 0; i < ARRAY_SIZE(wanted); i++)
		TRY(preferences_get(tally, request->settings, wanted[i].which, wanted[i].value));
	note->by_rows = !note->is_claim && strcmp(request->order ?: order, ORDER_ROWS) == 0;
	note->language = language_find(request->language     ?:
					       *own_language ? own_language :
							       language);
	return 0;
}

static int add_draft(struct tally *tally, const struct note_request *request,
		     struct returns_notes *notes, size_t first, size_t count)
{
	const char *supplier = notes->lines.all[first]->supplier;
	const char *reference = request->settings->reference;
	struct returns_note note = { .is_claim = tally->side, .first = first, .count = count };

	if (!is_wanted(request, supplier))
		return 0;
	snprintf(note.supplier, sizeof(note.supplier), "%s", supplier);
	TRY(read_preferences(tally, request, &note));
	if (note.language != language_current()) {
		IN_LANGUAGE(note.language);

		lines_sort(tally, notes->lines.all + first, count);
	}
	calendar_format(notes->lines.date, note.date);
	returns_note_number(&note, 0, *reference ? reference : "{tally}", tally);
	return add_note(tally, notes, &note);
}

int returns_notes_draft(struct tally *tally, const struct note_request *request,
			struct returns_notes *notes)
{
	struct tally_lines *lines = &notes->lines;

	lines->date = TRY(find_date(tally, request));
	TRY(lines_make_all(tally, lines, true));
	for (size_t first = 0, end = 0; first < lines->count; first = end) {
		while (end < lines->count &&
		       strcasecmp(lines->all[end]->supplier, lines->all[first]->supplier) == 0)
			end++;
		TRY(add_draft(tally, request, notes, first, end - first));
	}
	return 0;
}

static int read_lines(struct tally *tally, struct tally_lines *lines, int64_t number)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	TRY(sql_query(
		&tally->sql, &row,
		"SELECT supplier, title, code, gtin, addon, barcode, issue, issue_start, on_sale, "
		"  status, price, net_price, currency, deadline, doubt, article, place, copies, "
		"  coalesce(delivered, -1), returned_earlier, agreed, coalesce(sold, -1), short, extra, "
		"  credit "
		"FROM note_lines WHERE note = ? ORDER BY position",
		"i", number));
	while (TRY(sql_step(&tally->sql, row))) {
		struct tally_line line;
		int64_t *numbers[] = { &line.copies, &line.delivered, &line.earlier, &line.agreed,
				       &line.sold,   &line.shortfall, &line.extra };
		int column = LINE_TEXTS;

		line_read(&line, row);
		for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
			*numbers[i] = sqlite3_column_int64(row, column++);
		snprintf(line.credit, sizeof(line.credit), "%s", sql_text(row, column));
		TRY(lines_add(tally, lines, &line));
	}
	return 0;
}

static int read_sent(struct tally *tally, const struct note_request *request,
		     struct returns_notes *notes)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	notes->are_former = tally->is_former && !request->number;
	TRY(sql_query(
		&tally->sql, &row,
		"SELECT number, supplier, date, shop, shop_address, account, reference, line_order, "
		"  language FROM notes WHERE number BETWEEN ?1 AND iif(?1, ?1, 1e18) AND (?1 OR closing) "
		"AND incoming = ?2 ORDER BY number",
		"ii", request->number, (int64_t)tally->side));
	while (TRY(sql_step(&tally->sql, row))) {
		int64_t number = sqlite3_column_int64(row, 0);
		struct returns_note note = { notes->are_former ? 0 : number,
					     .is_claim = tally->side, .first = notes->lines.count };

		if (!is_wanted(request, sql_text(row, 1)))
			continue;
		snprintf(note.supplier, sizeof(note.supplier), "%s", sql_text(row, 1));
		snprintf(note.date, sizeof(note.date), "%s", sql_text(row, 2));
		snprintf(note.shop, sizeof(note.shop), "%s", sql_text(row, 3));
		snprintf(note.shop_address, sizeof(note.shop_address), "%s", sql_text(row, 4));
		snprintf(note.account, sizeof(note.account), "%s", sql_text(row, 5));
		snprintf(note.reference, sizeof(note.reference), "%s", sql_text(row, 6));
		note.language = language_find(sql_text(row, 8));
		note.by_rows = !note.is_claim &&
			       strcmp(request->order ?: sql_text(row, 7), ORDER_ROWS) == 0;
		TRY(read_lines(tally, &notes->lines, number));
		note.count = notes->lines.count - note.first;
		TRY(add_note(tally, notes, &note));
	}
	return 0;
}

static int in_row_order(const void *a, const void *b)
{
	const struct tally_line *one = *(struct tally_line *const *)a,
				*other = *(struct tally_line *const *)b;

	return (line_part(one) == NOTE_APART) - (line_part(other) == NOTE_APART) ?:
		       !*one->place - !*other->place				 ?:
		       strcmp(one->place, other->place)				 ?:
		       (one->made > other->made) - (one->made < other->made);
}

static bool has_row(const struct tally_lines *lines, size_t first, const char *place)
{
	for (size_t i = first; i < lines->count; i++)
		if (line_part(lines->all[i]) != NOTE_APART &&
		    strcmp(lines->all[i]->place, place) == 0)
			return true;
	return false;
}

/* The note gets new lines at the end, since an issue whose copies are all apart needs one more. */
static int arrange_by_rows(struct tally *tally, struct tally_lines *lines,
			   struct returns_note *note)
{
	size_t first = lines->count;

	for (size_t i = 0; i < note->count; i++)
		TRY(lines_add(tally, lines, lines->all[note->first + i]));
	for (size_t i = 0; i < note->count; i++) {
		struct tally_line line = *lines->all[note->first + i];

		if (line_part(&line) != NOTE_APART || !*line.place ||
		    has_row(lines, first, line.place))
			continue;
		line.status = STATUS_NOT_SCANNED;
		line.copies = 0;
		TRY(lines_add(tally, lines, &line));
	}
	note->first = first;
	note->count = lines->count - first;
	qsort(lines->all + first, note->count, sizeof(void *), in_row_order);
	return 0;
}

int returns_notes_arrange(struct tally *tally, struct returns_notes *notes)
{
	for (struct returns_note *note = notes->all; note < notes->all + notes->count; note++)
		if (note->by_rows)
			TRY(arrange_by_rows(tally, &notes->lines, note));
	return 0;
}

int returns_notes_read(struct tally *tally, const struct note_request *request,
		       struct returns_notes *notes)
{
	TRY(sql_execute(&tally->sql, "BEGIN"));
	TRY(sql_end(&tally->sql, request->number || *tally->closed ?
					 read_sent(tally, request, notes) :
					 returns_notes_draft(tally, request, notes)));
	return returns_notes_arrange(tally, notes);
}

int64_t returns_notes_last(struct tally *tally)
{
	return sql_run(&tally->sql, "SELECT max(number) FROM notes", "");
}

static void add_to_totals(struct note_totals *totals, const struct tally_line *line)
{
	int64_t due = line_has_status(line, STATUS_DUE) ? line->copies : line->shortfall;
	size_t i = 0;

	if (!line_has_status(line, STATUS_DUE) && (!due || due * totals->only < 0)) {
		totals->apart += line_has_status(line, STATUS_ARRIVED) ? 0 : line->copies;
		return;
	}
	*(due < 0 ? &totals->late : &totals->due) += llabs(due);
	while (i < totals->n_credits && strcmp(totals->credits[i].currency, line->currency) != 0)
		i++;
	if (!*line->credit || i == CURRENCIES_MAX) {
		totals->unpriced += llabs(due);
		return;
	}
	totals->n_credits += i == totals->n_credits;
	snprintf(totals->credits[i].currency, sizeof(totals->credits[i].currency), "%.3s",
		 line->currency);
	money_add(due < 0 && !totals->only ? &totals->credits[i].back : &totals->credits[i].sum,
		  line->credit + (*line->credit == '-'), 1);
}

void returns_note_add_up(const struct returns_notes *notes, const struct returns_note *note,
			 struct note_totals *totals)
{
	for (size_t i = note->first; i < note->first + note->count; i++)
		add_to_totals(totals, notes->lines.all[i]);
}

char *note_credit_format(const struct note_credit *credit, char text[MONEY_SIZE])
{
	int decimals = credit->back.units ? credit->back.decimals : credit->sum.decimals;
	struct money sum = money_round(credit->sum, decimals);
	bool is_negative = sum.units >= 0 && sum.units < credit->back.units;
	char amount[MONEY_SIZE];

	sum.units = sum.units < 0 || credit->back.units < 0 ? -1 :
							      llabs(sum.units - credit->back.units);
	snprintf(text, MONEY_SIZE, "%s%.40s", is_negative ? "-" : "", money_format(sum, amount));
	return text;
}

char *note_totals_credits(const struct note_totals *totals)
{
	char amount[MONEY_SIZE], *text = NULL;
	size_t len;
	FILE *out = open_memstream(&text, &len);

	for (size_t i = 0; out && i < totals->n_credits; i++)
		fprintf(out, "%s%s %s", i ? ", " : "",
			local_amount(note_credit_format(&totals->credits[i], amount), LOCAL),
			*totals->credits[i].currency ? totals->credits[i].currency :
						       _("in no named currency"));
	if (out)
		fclose(out);
	return text;
}

const char *returns_note_title(const struct returns_note *note)
{
	if (!*note->supplier)
		return note->is_claim ? _("Arrivals") : _("Returns with no known supplier");
	if (!note->is_claim)
		/* Translators: the supplier's name follows, as with the next two. */
		return _("Returns to");
	return note->is_draft ? _("Arrivals from") : _("Shortage claim to");
}

bool returns_note_has_articles(const struct returns_notes *notes, const struct returns_note *note)
{
	for (size_t i = note->first; i < note->first + note->count; i++)
		if (*notes->lines.all[i]->article)
			return true;
	return false;
}

size_t returns_note_part(const struct returns_notes *notes, const struct returns_note *note,
			 enum note_part part, struct tally_line *const **lines)
{
	size_t count = 0;

	for (size_t i = note->first; i < note->first + note->count; i++) {
		enum note_part own = line_part(notes->lines.all[i]);

		if ((note->by_rows && own == NOTE_NOT_SCANNED ? NOTE_DUE : own) == part && !count++)
			*lines = notes->lines.all + i;
	}
	return count;
}
