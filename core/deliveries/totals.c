// SPDX-License-Identifier: MIT
#include "totals.h"

#include <string.h>

#include "core/common/words.h"

static void add_to_sum(struct row_sum *sum, const struct table *table, const int *copies,
		       const struct amount *total)
{
	sum->rows++;
	sum->copies += copies ? *copies : 0;
	sum->money += copies && *copies < 0 ? -total->value : total->value;
	sum->slack += total->slack;
	sum->lacks_copies |= !copies && table_cell(table, COLUMN_DELIVERED);
	sum->lacks_money |= !*total->text && table_cell(table, COLUMN_LINE_TOTAL);
}

void totals_add_row(struct note_sums *sums, const struct table *table, const int *copies,
		    const struct amount *total)
{
	add_to_sum(&sums->all, table, copies, total);
	add_to_sum(&sums->part, table, copies, total);
	sums->last_line = table->row->line;
}

static bool money_is(const struct row_sum *sum, const struct amount *total)
{
	double slack = sum->slack + total->slack;

	return sum->lacks_money ||
	       __builtin_fabs(__builtin_fabs(sum->money) - total->value) <= slack ||
	       (total->is_loose && __builtin_fabs(sum->money - 1000 * total->value) <= 1 + slack);
}

/* Totals may be of the rows since the last ones, or of all. */
static void check_totals(struct note_sums *sums, struct table *table, const int *copies,
			 const struct amount *total)
{
	static const char remedy[] = "look for a row that is missing or wrong";
	bool compares_copies = copies && !sums->all.lacks_copies && !sums->all.has_costs;
	size_t bad_cells = table->bad_cells;

	if (!sums->part.rows || (!copies && !*total->text))
		return;
	if (copies && sums->part.lacks_copies && *copies > sums->part.copies)
		sums->unread += *copies - sums->part.copies;
	if (compares_copies && *copies != sums->part.copies && *copies != sums->all.copies)
		table_bad_cell(table, remedy, "the total is %d copies, but the rows have %lld",
			       *copies, (long long)sums->part.copies);
	else if (*total->text && !money_is(&sums->part, total) && !money_is(&sums->all, total))
		table_bad_cell(table, remedy, "the total is %s, but the rows add up to %.2f",
			       total->text, sums->part.money);
	sums->are_checked |= compares_copies || (*total->text && !sums->all.lacks_money);
	sums->are_wrong |= table->bad_cells > bad_cells;
	sums->part = (struct row_sum){ 0 };
	sums->totals_line = table->row->line;
}

static bool has_a_digit_for_a_code(const struct table *table)
{
	for (int column = 0; column < CODE_COLUMNS; column++)
		if (strpbrk(table_cell(table, column) ?: "", "0123456789"))
			return true;
	return false;
}

static bool is_like_an_item(const struct table *table)
{
	return has_a_digit_for_a_code(table) && table_cell(table, COLUMN_TITLE) &&
	       (table_cell(table, COLUMN_DELIVERED) || table_cell(table, COLUMN_PRICE));
}

/* How many of the cells start with a letter. *@names_costs: one is a word such as "Shipping". */
static size_t count_words(const struct table *table, bool *names_costs)
{
	size_t count = 0;

	for (size_t i = 0; i < table->row->count; i++) {
		const char *text = table->row->cells[i];

		count += *text && !strpbrk(text, "0123456789");
		*names_costs |=
			words_mention(text, "shipping|carriage|freight|postage|delivery charge|"
					    "handling|VAT|tax|doprava|dopravné|DPH|доставка|"
					    "ПДВ|vận chuyển|Versand|MwSt|trasporto|IVA|transport");
	}
	return count;
}

static bool names_discount(const struct table *table)
{
	for (size_t i = 0; i < table->row->count; i++)
		if (words_mention(table->row->cells[i], DISCOUNT_WORDS))
			return true;
	return false;
}

bool totals_pass_over(struct note_sums *sums, struct table *table, const struct note_layout *layout)
{
	const char *money = table_cell(table, COLUMN_LINE_TOTAL) ?: "";
	bool is_below = table->row->line > layout->last_code_line, names_costs = false;
	size_t words = count_words(table, &names_costs);
	struct amount total = prices_amount(money + (*money == '-'));
	int copies;
	bool has_copies = cell_count(table_cell(table, COLUMN_DELIVERED) ?: "", table->count_style,
				     INT32_MAX, &copies);

	if (is_below && total.value > 0 && names_discount(table) && !layout_row_says_total(table) &&
	    !table->header.at[COLUMN_DISCOUNT]) {
		table_bad_cell(table, "give each row its discount or its net price",
			       "a discount on the whole note is not shared out among its rows");
		sums->are_wrong = true;
		return true;
	}
	if (layout_row_says_total(table) ||
	    (is_below && !words && !has_a_digit_for_a_code(table) && (has_copies || *total.text))) {
		if (!sums->have_ended)
			check_totals(sums, table, has_copies ? &copies : NULL, &total);
		sums->have_ended = is_below;
		return true;
	}
	if (layout_row_has_code(table) || (!names_costs && is_like_an_item(table)))
		return false;
	/* What is charged besides is in the totals too. */
	if (is_below && sums->all.rows && !sums->have_ended &&
	    (names_costs || !has_copies || table->row->line > sums->last_line + 1)) {
		sums->all.lacks_money |= *total.text;
		sums->part.lacks_money |= *total.text;
		sums->all.has_costs |= has_copies;
		sums->last_line = 0;
		return true;
	}
	return sums->have_ended ||
	       (!has_copies && !has_a_digit_for_a_code(table) && sums->all.rows + !is_below > 0);
}
