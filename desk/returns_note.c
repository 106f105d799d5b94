// SPDX-License-Identifier: MIT
#include "returns_note.h"

#include <inttypes.h>

#include "client/language/local.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "desk/store/preferences.h"
#include "desk/rules/status.h"
#include "core/common/key_map.h"

void returns_notes_clear(struct returns_notes *notes)
{
	lines_clear(&notes->lines);
	g_clear_pointer(&notes->kept, g_array_unref);
	*notes = (struct returns_notes){ 0 };
}

static void add_note(struct returns_notes *notes, const struct returns_note *note)
{
	if (!notes->kept)
		notes->kept = g_array_new(false, false, sizeof(*note));
	g_array_append_vals(notes->kept, note, 1);
	notes->all = (void *)notes->kept->data;
	notes->count++;
}

void returns_note_number(struct returns_notes *notes, struct returns_note *note, int64_t number,
			 const char *pattern, const struct tally *tally)
{
	g_autoptr(GString) reference = g_string_new(pattern);
	char digits[24] = "draft";

	if (number)
		snprintf(digits, sizeof(digits), "%" PRId64, number);
	g_string_replace(reference, "{note}", digits, 0);
	g_string_replace(reference, "{date}", note->date, 0);
	g_string_replace(reference, "{tally}", tally->name, 0);
	note->number = number;
	note->is_draft = !number;
	note->reference = lines_text(&notes->lines, reference->str);
}

static bool is_wanted(const struct note_request *request, const char *supplier)
{
	return !request->supplier || words_same(supplier, request->supplier);
}

static int read_preferences(struct tally *tally, const struct note_request *request,
			    struct tally_lines *lines, struct returns_note *note)
{
	const char *order, *language, *own_language;
	const struct {
		struct preference which;
		const char **value;
	} wanted[] = {
		{ { "", "shop" }, &note->shop },
		{ { "", "shop_address" }, &note->shop_address },
		{ { "", "language" }, &language },
		{ { note->supplier, "account" }, &note->account },
		{ { note->supplier, "order" }, &order },
		{ { note->supplier, "language" }, &own_language },
	};
	char value[SETTING_MAX];

	for (size_t i = 0; i < ARRAY_SIZE(wanted); i++) {
		TRY(preferences_get(tally, request->settings, wanted[i].which, value));
		*wanted[i].value = lines_text(lines, value);
	}
	if (*own_language)
		language = own_language;
	note->by_rows = !note->is_claim && strcmp(request->order ?: order, ORDER_ROWS) == 0;
	note->language = language_find(request->language ?: language);
	return 0;
}

static int add_draft(struct tally *tally, const struct note_request *request,
		     struct returns_notes *notes, size_t first, size_t count)
{
	const char *reference = request->settings->reference;
	struct returns_note note = { .supplier = notes->lines.all[first]->supplier,
				     .is_claim = tally->side,
				     .first = first,
				     .count = count };
	char date[CALENDAR_TEXT_SIZE];

	if (!is_wanted(request, note.supplier))
		return 0;
	TRY(read_preferences(tally, request, &notes->lines, &note));
	if (note.language != language_current()) {
		IN_LANGUAGE(note.language);

		lines_sort(notes->lines.all + first, count, !tally->is_former);
	}
	calendar_format(notes->lines.date, date);
	note.date = lines_text(&notes->lines, date);
	returns_note_number(notes, &note, 0, *reference ? reference : "{tally}", tally);
	add_note(notes, &note);
	return 0;
}

int returns_notes_draft(struct tally *tally, const struct note_request *request,
			struct returns_notes *notes)
{
	struct tally_lines *lines = &notes->lines;
	int last_scan = TRY(days_last_scan(tally));

	lines->today = request->day;
	lines->date = request->fixed ? request->day : MAX(request->day, last_scan);
	TRY(listing_make_all(tally, lines, true));
	for (size_t first = 0, end = 0; first < lines->count; first = end) {
		while (end < lines->count &&
		       strcasecmp(lines->all[end]->supplier, lines->all[first]->supplier) == 0)
			end++;
		TRY(add_draft(tally, request, notes, first, end - first));
	}
	return 0;
}

static int read_sent(struct tally *tally, const struct note_request *request,
		     struct returns_notes *notes)
{
	g_autoptr(GArray) sent = g_array_new(false, false, sizeof(struct returns_note));

	TRY(notes_read(tally, request->number, sent, &notes->lines));
	FOR_EACH_IN(struct returns_note, note, sent) {
		if (request->order)
			note->by_rows = !note->is_claim && strcmp(request->order, ORDER_ROWS) == 0;
		note->number = tally->is_former && !request->number ? 0 : note->number;
		if (is_wanted(request, note->supplier))
			add_note(notes, note);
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
static void arrange_by_rows(struct tally_lines *lines, struct returns_note *note)
{
	size_t first = lines->count;

	for (size_t i = 0; i < note->count; i++)
		lines_add(lines, lines->all[note->first + i]);
	for (size_t i = 0; i < note->count; i++) {
		struct tally_line line = *lines->all[note->first + i];

		if (line_part(&line) != NOTE_APART || !*line.place ||
		    has_row(lines, first, line.place))
			continue;
		line.status = STATUS_NOT_SCANNED;
		line.copies = 0;
		lines_add(lines, &line);
	}
	note->first = first;
	note->count = lines->count - first;
	qsort(lines->all + first, note->count, sizeof(void *), in_row_order);
}

void returns_notes_arrange(struct returns_notes *notes)
{
	for (size_t i = 0; i < notes->count; i++)
		if (notes->all[i].by_rows)
			arrange_by_rows(&notes->lines, &notes->all[i]);
}

int returns_notes_read(struct tally *tally, const struct note_request *request,
		       struct returns_notes *notes)
{
	TRY(sql_begin(&tally->sql, false));
	TRY(tally_end_reading(tally, request->number || *tally->closed ?
					     read_sent(tally, request, notes) :
					     returns_notes_draft(tally, request, notes)));
	returns_notes_arrange(notes);
	return 0;
}

void note_totals_add(struct note_totals *totals, const struct tally_line *line)
{
	int64_t due = line_has_status(line, STATUS_DUE) ? line->copies : line->shortfall;
	size_t i = 0;

	if (!line_has_status(line, STATUS_DUE) && (!due || due * totals->only < 0)) {
		totals->apart += line_has_status(line, STATUS_ARRIVED) ? 0 : line->copies;
		return;
	}
	totals->mark += (uint32_t)key_hash(words_hash(line->credit),
					   (int64_t[]){ line->delivery, due }, 2 * sizeof(due));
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
		note_totals_add(totals, notes->lines.all[i]);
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
