// SPDX-License-Identifier: MIT
#include "layout.h"

#include "core/common/text.h"
#include "core/common/words.h"
#include "prices.h"

/* The rows after these have no say. */
#define ROWS_ASKED 500

/* Each counts the rows that speak for it. */
struct votes {
	struct note_layout *layout;
	size_t rows;
	size_t filled[CODE_COLUMNS], usable[CODE_COLUMNS];
	size_t addons, other_supplements;
	/* The net column has the price of one copy, or the line's total; or nothing shows which. */
	size_t per_copy, per_line, undecided;
	/* Its sum, as either, for a row of totals to decide. */
	double sum_per_copy, sum_per_line;
	/* The discount column has an amount, or a percentage; or has what looks like money. */
	size_t amounts, percentages, with_cents;
	/* Of two price columns, which is the net price. */
	size_t first_is_net, second_is_net;
};

bool layout_row_has_code(const struct table *table)
{
	for (int column = 0; column < CODE_COLUMNS; column++)
		if (cell_looks_like_a_code(table_cell(table, column) ?: ""))
			return true;
	return false;
}

bool layout_row_says_total(const struct table *table)
{
	for (size_t i = 0; i < table->row->count; i++)
		if (words_mention(
			    table->row->cells[i],
			    "total|totals|subtotal|sum|celkem|součet|mezisoučet|spolu|súčet|"
			    "всього|разом|tổng|cộng|Summe|Gesamt|Zwischensumme|totale|razem|suma"))
			return true;
	return false;
}

static bool is_named(const struct table *table, size_t at, const char *spellings)
{
	const char *name = at ? table->header.names[at - 1] : "";
	char key[WORDS_KEY_SIZE];

	return words_key(name, strcspn(name, "(["), key) && words_find(key, spellings);
}

static bool is_unit_price(const struct table *table, size_t at)
{
	return is_named(table, at, "unit price|đơn giá|Einzelpreis");
}

/* The row's prices, if the column @from were the column @to, which has none. */
static struct prices read_as(struct table *table, size_t *from, enum column to)
{
	size_t at = *from, other = table->header.at[to];
	struct prices prices;

	*from = 0;
	table->header.at[to] = at;
	prices_read(table, &prices, NULL);
	table->header.at[to] = other;
	*from = at;
	return prices;
}

static void ask_net(struct votes *votes, const struct prices *prices, int copies)
{
	struct amount expected = prices_less_discount(prices);
	const struct amount *net = &prices->net;
	double cover = prices->cover.value;

	votes->sum_per_line += net->value;
	votes->sum_per_copy += net->value * copies;
	if (copies < 2 || !*net->text)
		return;
	if (*expected.text) {
		votes->per_line += prices_multiply(&expected, copies, net);
		votes->per_copy += prices_multiply(&expected, 1, net);
	} else if (cover > 0 && !net->is_loose && !prices->cover.is_loose) {
		votes->per_line += net->value > cover && net->value <= cover * copies;
		votes->per_copy += net->value <= cover;
	} else {
		votes->undecided += !*prices->cover.text;
	}
}

static bool agrees(const struct prices *prices, int copies)
{
	struct amount expected = prices_less_discount(prices);

	return prices_multiply(&expected, 1, &prices->net) ||
	       (copies && (prices_multiply(&expected, copies, &prices->total) ||
			   prices_multiply(&expected, copies, &prices->net)));
}

static void ask_discount(struct votes *votes, struct table *table, const struct prices *prices,
			 int copies)
{
	const char *text = table_cell(table, COLUMN_DISCOUNT);
	struct prices as_amount = read_as(table, &table->header.at[COLUMN_DISCOUNT], COLUMN_MARGIN);
	char currency[CURRENCY_SIZE] = "", price[PRICE_SIZE];

	cell_price(text, "", price, currency);
	if (strchr(text, '%') || agrees(prices, copies))
		votes->percentages++;
	else if (*currency || strchr(text, '$') || agrees(&as_amount, copies))
		votes->amounts++;
	votes->with_cents += strpbrk(text, ".,") != NULL;
}

static void ask_second_price(struct votes *votes, struct table *table, int copies)
{
	struct header *header = &table->header;
	struct prices both = read_as(table, &header->next_at[COLUMN_PRICE], COLUMN_NET_PRICE),
		      swapped = both;
	bool has_discount = both.discount >= 0 || *both.margin.text;

	swapped.cover = both.net;
	swapped.net = both.cover;
	if (!*both.cover.text || !*both.net.text)
		return;
	votes->second_is_net += both.net.value < both.cover.value &&
				((has_discount && agrees(&both, 0)) ||
				 is_unit_price(table, header->next_at[COLUMN_PRICE]) ||
				 prices_multiply(&both.net, copies, &both.total));
	votes->first_is_net += both.cover.value < both.net.value &&
			       ((has_discount && agrees(&swapped, 0)) ||
				is_unit_price(table, header->at[COLUMN_PRICE]));
}

static void ask_totals(struct votes *votes, struct table *table)
{
	struct prices prices;

	prices_read(table, &prices, NULL);
	if (!*prices.net.text || !votes->undecided)
		return;
	if (__builtin_fabs(prices.net.value - votes->sum_per_line) <= prices.net.slack)
		votes->per_line += votes->undecided;
	else if (__builtin_fabs(prices.net.value - votes->sum_per_copy) <= prices.net.slack)
		votes->per_copy += votes->undecided;
}

static int ask_row(void *data, struct table *table)
{
	const char *addon = table_cell(table, COLUMN_ADDON);
	struct votes *votes = data;
	struct prices prices;
	int copies = 0;

	if (!layout_row_has_code(table)) {
		if (layout_row_says_total(table))
			ask_totals(votes, table);
		return 0;
	}
	votes->layout->last_code_line = table->row->line;
	if (++votes->rows > ROWS_ASKED)
		return 0;
	for (int column = 0; column < CODE_COLUMNS; column++) {
		votes->filled[column] += table_cell(table, column) != NULL;
		votes->usable[column] += table_code_in(table, column, &(struct code){ 0 });
	}
	if (addon)
		++*(cell_addon(addon, (char[ADDON_SIZE]){ 0 }) ? &votes->addons :
								 &votes->other_supplements);
	table_peek_count(table, COLUMN_DELIVERED, &copies);
	copies = copies < 0 ? 0 : copies;
	prices_read(table, &prices, NULL);
	ask_net(votes, &prices, copies);
	if (table_cell(table, COLUMN_DISCOUNT))
		ask_discount(votes, table, &prices, copies);
	if (table->header.next_at[COLUMN_PRICE] && !table->header.at[COLUMN_NET_PRICE])
		ask_second_price(votes, table, copies);
	return 0;
}

static void move_column(struct header *header, enum column from, enum column to)
{
	header->at[to] = header->at[to] ?: header->at[from];
	header->at[from] = 0;
}

/* Neither named by the user nor by our own name, so that what it holds may decide. */
static bool is_open(const struct header *header, enum column column)
{
	return header->at[column] && header->rank[column] > RANK_OWN;
}

static void choose_codes(struct header *header, const struct votes *votes)
{
	size_t most = 0;

	for (int column = 0; column < CODE_COLUMNS; column++)
		most = votes->usable[column] > most ? votes->usable[column] : most;
	for (int column = 0; column < CODE_COLUMNS; column++)
		if (2 * votes->usable[column] < votes->filled[column] &&
		    2 * votes->usable[column] < most && header->rank[column] != RANK_CHOSEN)
			move_column(header, column, COLUMN_ARTICLE);
}

static void choose_prices(struct table *table, const struct votes *votes,
			  struct note_layout *layout)
{
	struct header *header = &table->header;
	size_t *at = header->at, second = header->next_at[COLUMN_PRICE];

	if (votes->first_is_net != votes->second_is_net &&
	    header->rank[COLUMN_PRICE] != RANK_CHOSEN) {
		bool swaps = votes->first_is_net > votes->second_is_net;

		at[COLUMN_NET_PRICE] = swaps ? at[COLUMN_PRICE] : second;
		at[COLUMN_PRICE] = swaps ? second : at[COLUMN_PRICE];
	} else if (is_open(header, COLUMN_PRICE) && is_unit_price(table, at[COLUMN_PRICE]) &&
		   !at[COLUMN_NET_PRICE] && !at[COLUMN_DISCOUNT] && !at[COLUMN_MARGIN]) {
		layout->unclear = COLUMN_PRICE;
		layout->or_else = COLUMN_NET_PRICE;
	} else if (is_open(header, COLUMN_NET_PRICE) && layout->unclear == COLUMNS &&
		   votes->per_line > votes->per_copy) {
		move_column(header, COLUMN_NET_PRICE, COLUMN_LINE_TOTAL);
	} else if (is_open(header, COLUMN_NET_PRICE) && votes->undecided && !votes->per_copy &&
		   !at[COLUMN_LINE_TOTAL] && is_named(table, at[COLUMN_NET_PRICE], "net")) {
		layout->unclear = COLUMN_NET_PRICE;
		layout->or_else = COLUMN_LINE_TOTAL;
	}
	if (!at[COLUMN_DISCOUNT] || header->rank[COLUMN_DISCOUNT] == RANK_CHOSEN)
		return;
	if (votes->amounts > votes->percentages) {
		move_column(header, COLUMN_DISCOUNT, COLUMN_MARGIN);
	} else if (!votes->percentages && votes->with_cents &&
		   !strchr(header->names[at[COLUMN_DISCOUNT] - 1], '%') &&
		   is_named(table, at[COLUMN_DISCOUNT], "margin|marže|Spanne")) {
		layout->unclear = COLUMN_DISCOUNT;
		layout->or_else = COLUMN_MARGIN;
	}
}

/* A column that is only called "Date" has the day on sale or the recall, whichever is missing. */
static void choose_date(struct header *header, enum note_kind kind, struct note_layout *layout)
{
	const size_t *at = header->at;
	bool has_goods = at[COLUMN_DELIVERED] || at[COLUMN_PRICE] || at[COLUMN_NET_PRICE];

	if (kind == NOTE_KIND_RECALL || (!kind && !has_goods)) {
		move_column(header, COLUMN_DATE, COLUMN_RECALL);
		return;
	}
	layout->day_is_guessed = !kind && at[COLUMN_DATE] && !at[COLUMN_ON_SALE];
	move_column(header, COLUMN_DATE, COLUMN_ON_SALE);
}

/* The first cell, from 1, that no column has and whose name has one of these @words; or 0. */
static size_t find_unused(const struct table *table, bool (*has_words)(const char *name))
{
	for (size_t at = 1; at <= table->header.count; at++)
		if (table_is_spare(table, at) && has_words(table->header.names[at - 1]))
			return at;
	return 0;
}

static bool names_percentage(const char *name)
{
	return strchr(name, '%') &&
	       words_mention(name, DISCOUNT_WORDS "|margin|marže|marža|Spanne");
}

static bool names_cost(const char *name)
{
	return words_mention(name, "cost|net price|trade price|ex VAT|excl. VAT|nákupní|nákupná|"
				   "bez DPH|без ПДВ|закупівельна|giá nhập|netto");
}

/* Passing over these would cost money. Returns whether a price was taken so. */
static bool choose_by_words(struct table *table)
{
	size_t *at = table->header.at;

	at[COLUMN_DEADLINE] = at[COLUMN_DEADLINE] ?: find_unused(table, heading_names_deadline);
	if (at[COLUMN_NET_PRICE] || at[COLUMN_DISCOUNT] || at[COLUMN_MARGIN] ||
	    at[COLUMN_LINE_TOTAL])
		return false;
	at[COLUMN_DISCOUNT] = find_unused(table, names_percentage);
	at[COLUMN_NET_PRICE] = at[COLUMN_DISCOUNT] ? 0 : find_unused(table, names_cost);
	return at[COLUMN_NET_PRICE];
}

int layout_choose(struct table *table, enum note_kind kind, struct note_layout *layout)
{
	struct header *header = &table->header;
	struct votes votes = { .layout = layout };
	char currency[CURRENCY_SIZE];
	int r;

	*layout = (struct note_layout){ .unclear = COLUMNS };
	if (is_open(header, COLUMN_DISCOUNT) &&
	    column_currency(header->names[header->at[COLUMN_DISCOUNT] - 1], currency))
		move_column(header, COLUMN_DISCOUNT, COLUMN_MARGIN);
	if (choose_by_words(table))
		*layout = (struct note_layout){ .unclear = COLUMN_NET_PRICE,
						.or_else = COLUMN_LINE_TOTAL };
	r = table_survey(table, ask_row, &votes);
	choose_codes(header, &votes);
	if (is_open(header, COLUMN_ADDON) && votes.other_supplements > votes.addons) {
		layout->supplement_at = header->at[COLUMN_ADDON];
		header->at[COLUMN_ADDON] = 0;
	}
	layout->addon_in_issue =
		!header->at[COLUMN_ADDON] && header->rank[COLUMN_ISSUE] != RANK_CHOSEN;
	choose_prices(table, &votes, layout);
	choose_date(header, kind, layout);
	return r;
}
