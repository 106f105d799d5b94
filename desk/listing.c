// SPDX-License-Identifier: MIT
#include "listing.h"

#include "core/common/text.h"
#include "desk/arrivals/side.h"
#include "desk/returns/side.h"
#include "desk/rules/status.h"

#define YEAR_DAYS 366

const struct side *listing_side(const struct tally *tally)
{
	return tally->side == SIDE_ARRIVALS ? &arrivals_side : &returns_side;
}

/* @first is the index of the first line with the present barcode. */
struct plain_lines {
	struct tally_lines *lines;
	size_t first;
};

static void add_portion(struct plain_lines *plain, const struct pile *pile, const char *status,
			int64_t copies)
{
	struct portion portion = { .pile = pile->id,
				   .last = pile->last,
				   .copies = copies,
				   .day = pile->day,
				   .keep_until = pile->day + YEAR_DAYS,
				   .is_agreed = pile->agreed };
	struct tally_line like = line_blank(), *line;

	like.title = pile->title;
	like.code = pile->code;
	like.gtin = pile->gtin;
	like.addon = pile->addon;
	like.barcode = pile->barcode;
	like.issue = pile->issue;
	like.issue_start = pile->issue_start;
	like.status = status;
	like.price = pile->price;
	like.currency = pile->currency;
	line = lines_add_portion(plain->lines, plain->first, &like, portion);
	if (pile->has_had_note && !pile->incoming) {
		line->doubt = N_("its delivery note has gone");
		line->owner = *line->owner ? line->owner : lines_text(plain->lines, pile->owner);
	}
}

/* Of copies that no delivery accounts for. */
static int add_plain(void *data, const struct pile *pile)
{
	struct plain_lines *plain = data;
	const char *status = *pile->status ? pile->status : STATUS_UNLISTED;
	int64_t shelved = status_is(status, STATUS_DUE) ? pile->shelved : 0;

	if (plain->first < plain->lines->count &&
	    strcmp(plain->lines->all[plain->first]->barcode, pile->barcode) != 0)
		plain->first = plain->lines->count;
	if (pile->agreed && status_can_be_allowed(status))
		status = STATUS_DUE;
	if (pile->copies > shelved)
		add_portion(plain, pile, status, pile->copies - shelved);
	if (shelved)
		add_portion(plain, pile, STATUS_ON_SALE, shelved);
	return 0;
}

static int add_family(struct tally *tally, const char *name, const struct list_days *days,
		      struct tally_lines *lines)
{
	CLEANUP(family_clear) struct family family = { 0 };

	TRY(family_load(tally, tally->side, name, &family));
	return family.sharing.n_consignments ?
		       listing_side(tally)->add_lines(tally, &family, days, lines) :
		       0;
}

int listing_make_all(struct tally *tally, struct tally_lines *lines, bool with_uncounted)
{
	g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
	struct list_days days = { .from = TRY(
					  days_listed_from(tally, lines->today ?: lines->date)) };

	if (with_uncounted)
		TRY(days_find_uncounted(tally, lines->date, &days));
	TRY(piles_visit_plain(tally, days.from, NULL, add_plain,
			      &(struct plain_lines){ lines, lines->count }));
	TRY(listing_side(tally)->name_families(tally, lines->date, &days, names));
	for (guint i = 0; i < names->len; i++)
		TRY(add_family(tally, names->pdata[i], &days, lines));
	lines_finish(lines);
	/* Schema 3 had no doubts. */
	for (size_t i = 0; tally->is_former && i < lines->count; i++)
		lines->all[i]->doubt = "";
	lines_sort(lines->all, lines->count, !tally->is_former);
	return 0;
}

int listing_read_open(struct tally *tally, struct tally_lines *lines)
{
	TRY(sql_begin(&tally->sql, false));
	return tally_end_reading(tally, listing_make_all(tally, lines, false));
}

int listing_make_some(struct tally *tally, struct tally_lines *lines, const char *barcode,
		      const char *family)
{
	int from = TRY(days_listed_from(tally, lines->date));

	if (*family)
		TRY(add_family(tally, family, NULL, lines));
	TRY(piles_visit_plain(tally, from, barcode, add_plain,
			      &(struct plain_lines){ lines, lines->count }));
	lines_finish(lines);
	return 0;
}
