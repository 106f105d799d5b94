// SPDX-License-Identifier: MIT
#include "side.h"

#include "core/common/text.h"
#include "desk/rules/share_in.h"
#include "desk/rules/status.h"

/* So many @copies of one scan go to one line. */
struct allotment {
	size_t scan, arrival;
	int64_t copies;
};

static void take_part(void *parts, size_t scan, size_t arrival, const char *status, int64_t copies)
{
	(void)status;
	g_array_append_vals(parts, &(struct allotment){ scan, arrival, copies }, 1);
}

/* What the claims on a line come to once all but the first so many copies are taken back. */
static int64_t value_of_claims(const struct family *family, const struct arrival *arrival,
			       int64_t kept, struct tally_line *prices)
{
	g_autoptr(GArray) open = g_array_new(false, false, sizeof(struct arrived_row));
	int64_t units = 0;

	FOR_EACH_IN(struct arrived_row, claim, family->claims) {
		int64_t back = claim->line == arrival->id ? -claim->shortfall : 0;

		g_array_append_vals(open, claim, back < 0);
		while (back > 0 && open->len) {
			struct arrived_row *last =
				&g_array_index(open, struct arrived_row, open->len - 1);
			int64_t copies = MIN(back, last->shortfall);

			last->shortfall -= copies;
			back -= copies;
			open->len -= !last->shortfall;
		}
	}
	FOR_EACH_IN(struct arrived_row, claim, open) {
		struct money value = { 0 };

		/* A claim that a closed tally has handed on may have none. */
		if (*claim->price || *claim->net_price) {
			prices->price = claim->price;
			prices->net_price = claim->net_price;
			prices->currency = claim->currency;
		}
		money_add(&value,
			  line_value(prices, MIN(kept, claim->shortfall), (char[MONEY_SIZE]){ 0 }),
			  1);
		units += money_round(value, money_decimals(prices->currency)).units;
		kept -= MIN(kept, claim->shortfall);
	}
	return units;
}

/* The latest claim first, each at the price at which it was sent. */
static void take_claim_back(const struct family *family, const struct arrival *arrival,
			    struct tally_line *line, char credit[MONEY_SIZE + 1])
{
	struct tally_line prices = *line;
	int64_t units =
		value_of_claims(family, arrival, arrival->claimed, line) -
		value_of_claims(family, arrival, arrival->claimed + line->shortfall, &prices);

	*credit = '-';
	money_format((struct money){ units, money_decimals(line->currency) }, credit + 1);
	line->credit = *line->price || *line->net_price ? credit : "";
}

static bool is_listed(const struct family *family, const struct arrival *arrival,
		      const struct list_days *days, int date)
{
	if (arrival->counted_on)
		return arrival->counted_until >= days->from ||
		       share_in_balance(arrival).shortfall < 0;
	return days->with_uncounted && !arrival->copies && !arrival->claimed &&
	       share_in_is_expected(&family->sharing, arrival, days->on, date);
}

static int find_doubt(struct tally *tally, const struct family *family,
		      const struct arrival *arrival, int today, struct tally_line *line)
{
	const char *doubt = line->shortfall ? share_in_doubt(&family->sharing, arrival) : NULL;

	if (doubt)
		line->doubt = doubt;
	else if (line->shortfall <= 0)
		return 0;
	else if (*line->addon && TRY(piles_have_bare(tally, line->gtin, arrival->counted_on)))
		line->doubt = N_("copies of this title were counted with no add-on");
	else if (TRY(piles_have_misdated(tally, line->barcode,
					 MIN(arrival->day ?: DAY_NEVER, arrival->counted_on) -
						 COMES_EARLY_DAYS,
					 today)))
		line->doubt = N_("copies of this issue were counted while the clock was wrong");
	return 0;
}

static int add_line(struct tally *tally, const struct family *family, const struct arrival *arrival,
		    bool is_for_list, struct tally_lines *lines)
{
	struct tally_line line = *family_model(family, arrival->consignment);
	struct balance balance = share_in_balance(arrival);
	char top_up[CALENDAR_TEXT_SIZE] = "", credit[MONEY_SIZE + 1];

	if (share_in_is_top_up(&family->sharing, arrival))
		calendar_format(arrival->day, top_up);
	line.status = arrival->counted_on || !is_for_list ? STATUS_ARRIVED : STATUS_UNCHECKED;
	line.top_up = top_up;
	line.delivery = arrival->id;
	line.counted_on = arrival->counted_on;
	line.is_guessed = arrival->is_guessed;
	line.copies = arrival->copies;
	line.delivered = balance.invoiced;
	line.credited = balance.credited;
	line.earlier = arrival->claimed;
	line.shortfall = arrival->counted_on ? balance.shortfall : 0;
	line.extra = arrival->counted_on ? balance.extra : 0;
	if (line.shortfall < 0)
		take_claim_back(family, arrival, &line, credit);
	TRY(find_doubt(tally, family, arrival, lines->today ?: lines->date, &line));
	lines_add(lines, &line);
	return 0;
}

static void add_portions(const struct family *family, const struct arrival *arrival, GArray *parts,
			 struct tally_lines *lines)
{
	struct tally_line *line = lines->all[lines->count - 1];

	FOR_EACH_IN(struct allotment, part, parts) {
		const struct pile *pile = &g_array_index(family->piles, struct pile, part->scan);

		if (family->sharing.arrivals + part->arrival == arrival)
			lines_add_portion(lines, lines->count - 1, line,
					  (struct portion){ .pile = pile->id,
							    .last = pile->last,
							    .copies = part->copies,
							    .day = pile->day,
							    .is_held = pile->hold == HOLD_LINE });
	}
	/* It also has the sums that a closed tally has handed on. */
	line->copies = arrival->copies;
}

static int add_lines(struct tally *tally, struct family *family, const struct list_days *days,
		     struct tally_lines *lines)
{
	g_autoptr(GArray) parts = g_array_new(false, false, sizeof(struct allotment));

	family->sharing.take = take_part;
	family->sharing.data = parts;
	share_in(&family->sharing);
	FOR_EACH_ARRIVAL(each, &family->sharing) {
		if (days && !is_listed(family, each, days, lines->date))
			continue;
		TRY(add_line(tally, family, each, days, lines));
		add_portions(family, each, parts, lines);
	}
	return 0;
}

static void add_to_shelf(const struct family *family, size_t consignment, int today, GArray *shelf)
{
	FOR_EACH_ARRIVAL(each, &family->sharing) {
		struct shelf_figures figures = {
			each->id, share_in_balance(each).invoiced, each->copies,
			.top_up = share_in_is_top_up(&family->sharing, each) ? each->day : 0
		};
		bool may_still_come = each->claimed > 0 && each->copies < figures.delivered &&
				      each->day >= today - CLAIMED_SHELF_DAYS;

		if ((size_t)each->consignment == consignment &&
		    (may_still_come || share_in_is_expected(&family->sharing, each, today, today)))
			g_array_append_val(shelf, figures);
	}
}

static bool is_short_or_late(const struct tally_line *line)
{
	return line->shortfall;
}

static bool is_news(const struct tally_line *line)
{
	return line->shortfall || line->extra;
}

/* The copies that a claim has gone by stay with their lines. */
static int64_t store_sent(struct tally *tally, const struct tally_lines *lines)
{
	g_autoptr(GHashTable) issues = g_hash_table_new(g_int64_hash, g_int64_equal);

	for (size_t i = 0; i < lines->count; i++) {
		if (!lines->all[i]->note)
			continue;
		TRY(sent_add_claim(tally, lines->all[i]));
		if (lines->all[i]->shortfall)
			g_hash_table_add(issues, &lines->all[i]->issue_id);
	}
	FOR_EACH_IN(struct portion, portion, lines->portions)
		if (portion->line->delivery &&
		    g_hash_table_contains(issues, &portion->line->issue_id))
			TRY(piles_hold_portion(tally, portion, portion->line->note));
	return sent_end_claims(tally);
}

const struct side arrivals_side = { .share = share_in,
				    .name_families = days_name_arrivals,
				    .add_lines = add_lines,
				    .add_to_shelf = add_to_shelf,
				    .asks_for_money = is_short_or_late,
				    .is_told = is_news,
				    .store_sent = store_sent };
