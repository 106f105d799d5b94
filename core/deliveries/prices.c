// SPDX-License-Identifier: MIT
#include "prices.h"

#include <stdio.h>

#include "core/common/money.h"
#include "core/common/text.h"
#include "doubts.h"

/* No shop pays less of the cover price, so this tells 1.125 from 1125. */
#define LEAST_SHARE 0.05
/* Of a net price that is worked out from a line's total. */
#define DECIMALS 6

static const enum column amount_columns[] = { COLUMN_PRICE, COLUMN_NET_PRICE, COLUMN_MARGIN,
					      COLUMN_LINE_TOTAL };

static struct money money_of(const struct amount *amount)
{
	struct money money = { 0 };

	money_add(&money, amount->text, 1);
	return money;
}

static void measure(struct amount *amount)
{
	struct money money = money_of(amount);

	amount->value = (double)money.units;
	amount->slack = 0.5001;
	for (int i = 0; i < money.decimals; i++) {
		amount->value /= 10;
		amount->slack /= 10;
	}
}

static struct amount amount_of(struct money money)
{
	struct amount amount = { 0 };
	char text[MONEY_SIZE];

	money_format(money, text);
	if (money.units >= 0 && strlen(text) < PRICE_SIZE)
		memcpy(amount.text, text, strlen(text) + 1);
	measure(&amount);
	return amount;
}

struct amount prices_amount(const char *cell)
{
	struct amount amount = { 0 };
	const char *flaw = cell_price(cell, "", amount.text, (char[CURRENCY_SIZE]){ 0 });

	amount.is_loose = flaw == cell_price_ambiguous;
	if (flaw && !amount.is_loose)
		*amount.text = '\0';
	measure(&amount);
	return amount;
}

static void read_amount(struct table *table, enum column column, struct amount *amount,
			char currency[CURRENCY_SIZE])
{
	amount->is_loose = table_loose_price(table, column, amount->text, currency);
	measure(amount);
}

/* -1 if there is none. Beside a net price, one that is not clear does no harm. */
static int read_discount(struct table *table, bool is_needed)
{
	const char *text = table_cell(table, COLUMN_DISCOUNT);
	char number[PRICE_SIZE];
	struct money percent = { 0 };
	size_t len, whole;

	if (!text)
		return -1;
	len = strspn(text, "0123456789.,");
	whole = text_digits(text, len);
	if (whole && len < sizeof(number) && !text[len + strspn(text + len, " %")] &&
	    (whole == len || text_digits(text + whole + 1, len - whole - 1) == len - whole - 1)) {
		bool is_fraction = *text == '0' && whole == 1 && !strchr(text, '%');

		text_copy(number, text, len);
		number[whole] = whole < len ? '.' : '\0';
		money_add(&percent, number, is_fraction ? 100 : 1);
		percent = money_round(percent, MONEY_DISCOUNT_DECIMALS);
		/* A spreadsheet saves 25% as 0.25 once the format is lost. */
		if (percent.units >= 0 && percent.units <= MONEY_ALL_OFF &&
		    (!percent.units || !is_fraction || table->loses_percent))
			return (int)percent.units;
	}
	if (is_needed)
		table_bad_cell(table, "write the per cent off, as in 25 or 0.5%",
			       "discount " QUOTED " is no clear percentage", text);
	return -1;
}

/* Whether one of the row's amounts, or its header, has a currency beside it. */
static bool shows_currency(const struct table *table)
{
	char currency[CURRENCY_SIZE] = "";

	for (size_t i = 0; i < ARRAY_SIZE(amount_columns) && !*currency; i++) {
		const char *text = table_cell(table, amount_columns[i]);

		if (text &&
		    !column_currency(table->header.names[table->header.at[amount_columns[i]] - 1],
				     currency))
			cell_price(text, "", (char[PRICE_SIZE]){ 0 }, currency);
	}
	return *currency;
}

void prices_read(struct table *table, struct prices *prices, const char *usual)
{
	size_t total_at = table->header.at[COLUMN_LINE_TOTAL];

	/* A row that takes copies off has a negative total. */
	if (*(table_cell(table, COLUMN_LINE_TOTAL) ?: "") == '-')
		table->row->cells[total_at - 1]++;
	table_currency(table, prices->currency);
	prices->takes_usual = usual && !*prices->currency && !shows_currency(table);
	if (prices->takes_usual)
		snprintf(prices->currency, sizeof(prices->currency), "%s", usual);
	read_amount(table, COLUMN_PRICE, &prices->cover, prices->currency);
	read_amount(table, COLUMN_NET_PRICE, &prices->net, prices->currency);
	read_amount(table, COLUMN_MARGIN, &prices->margin, prices->currency);
	read_amount(table, COLUMN_LINE_TOTAL, &prices->total, prices->currency);
	prices->discount = read_discount(table, !*prices->net.text && !*prices->total.text);
}

bool prices_multiply(const struct amount *each, int copies, const struct amount *total)
{
	return *each->text && *total->text &&
	       __builtin_fabs(each->value * copies - total->value) <=
		       each->slack * copies + total->slack;
}

struct amount prices_less_discount(const struct prices *prices)
{
	struct money cover = money_of(&prices->cover), margin = money_of(&prices->margin);
	struct amount net = { 0 };

	if (*prices->cover.text && *prices->margin.text) {
		int decimals = cover.decimals > margin.decimals ? cover.decimals : margin.decimals;

		cover = money_round(cover, decimals);
		cover.units -= money_round(margin, decimals).units;
		net = amount_of(cover);
		net.slack = prices->margin.slack;
	} else if (*prices->cover.text && prices->discount >= 0) {
		net = amount_of(money_discount(prices->cover.text, prices->discount));
		/* The supplier may have rounded it to the smallest coin. */
		net.slack = money_decimals(prices->currency) ? 0.005 : 0.5;
	}
	return net;
}

/* What is wrong, or NULL. A total may be at the cover price. */
static const char *find_fault(const struct prices *prices, int copies)
{
	struct amount by_discount = prices_less_discount(prices);
	const struct amount *net = *prices->net.text ? &prices->net : &by_discount;
	bool has_cover = *prices->cover.text;

	if (has_cover && *prices->net.text && prices->net.value > prices->cover.value)
		return N_("the net price is above the cover price");
	if (has_cover && prices->margin.value > prices->cover.value)
		return N_("the margin is above the cover price");
	if (*prices->net.text && *by_discount.text &&
	    !prices_multiply(&by_discount, 1, &prices->net))
		return N_("the net price is not the cover price less the discount");
	if (!*prices->total.text || !copies || prices_multiply(net, copies, &prices->total) ||
	    prices_multiply(&prices->cover, copies, &prices->total))
		return NULL;
	if (*net->text)
		return N_("the line's total is not its copies times the net price");
	return has_cover && prices->total.value > prices->cover.value * copies ?
		       N_("the line's total is above its copies times the cover price") :
		       NULL;
}

static bool is_likely(const struct prices *prices, int copies)
{
	double least = prices->cover.value * LEAST_SHARE;

	return !find_fault(prices, copies) && (!*prices->net.text || prices->net.value >= least) &&
	       (!*prices->margin.text || prices->margin.value >= least / 10) &&
	       (!*prices->total.text || prices->total.value >= least * copies);
}

static void take_as_thousands(struct amount *amount)
{
	struct money money = money_round(money_of(amount), 3);

	*amount = amount_of((struct money){ money.units, 0 });
}

/* Takes the only reading of the loose amounts that adds up. The others are then refused. */
static void settle_loose(struct table *table, struct prices *prices, int copies)
{
	struct amount *all[] = { &prices->cover, &prices->net, &prices->margin, &prices->total };
	const struct prices read = *prices;
	struct prices found = read;
	unsigned int loose = 0, count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(amount_columns); i++)
		loose |= (unsigned int)all[i]->is_loose << i;
	for (unsigned int thousands = 0; loose && thousands <= loose; thousands++) {
		if (thousands & ~loose)
			continue;
		for (size_t i = 0; i < ARRAY_SIZE(amount_columns); i++)
			if (thousands >> i & 1)
				take_as_thousands(all[i]);
		if (is_likely(prices, copies) && !count++)
			found = *prices;
		*prices = read;
	}
	*prices = count == 1 ? found : read;
	for (size_t i = 0; i < ARRAY_SIZE(amount_columns) && count != 1; i++) {
		if (!all[i]->is_loose)
			continue;
		table_refuse_price(table, amount_columns[i], cell_price_ambiguous);
		*all[i] = (struct amount){ 0 };
		prices->is_unclear = true;
	}
}

static struct amount divide(const struct amount *total, int copies)
{
	struct money money = money_of(total);
	int least = money.decimals;

	money = money_round(money, DECIMALS + 1);
	money.units = money.units < 0 ? -1 : money.units / copies;
	money = money_round(money, DECIMALS);
	for (; money.decimals > least && money.units % 10 == 0; money.decimals--)
		money.units /= 10;
	return amount_of(money);
}

unsigned int prices_settle(struct table *table, struct prices *prices, int copies)
{
	const char *fault;

	settle_loose(table, prices, copies);
	fault = find_fault(prices, copies);
	if (fault)
		table_bad_cell(table, "correct the note, or name its columns with --columns", "%s",
			       problem_words(&table->source.reporter, fault));
	if (!*prices->net.text && *prices->margin.text)
		prices->net = prices_less_discount(prices);
	if (!*prices->net.text && *prices->total.text && copies &&
	    (prices->discount < 0 || !*prices->cover.text) &&
	    !prices_multiply(&prices->cover, copies, &prices->total))
		prices->net = divide(&prices->total, copies);
	if (*prices->net.text)
		prices->discount = -1;
	/* A margin is of no use without the cover price, and must not pass for none. */
	if (!fault && *prices->margin.text && !*prices->net.text)
		return DOUBT_COLUMN;
	return fault ? DOUBT_ARITHMETIC : 0;
}
