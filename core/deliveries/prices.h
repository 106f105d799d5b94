/* SPDX-License-Identifier: MIT */
/* A row's prices, settled and checked by its own arithmetic. */
#ifndef CORE_DELIVERIES_PRICES_H
#define CORE_DELIVERIES_PRICES_H

#include "core/table/values.h"

/**
 * struct amount - a price as it was read
 * @text: a decimal, or ""
 * @value: only for comparing, as is @slack: by how much it may have been rounded
 * @is_loose: it may be a thousand times that, as 1.125 may
 */
struct amount {
	char text[PRICE_SIZE];
	double value, slack;
	bool is_loose;
};

/* @discount is for money_discount(), or -1. @margin is what a copy earns the shop. */
struct prices {
	struct amount cover, net, margin, total;
	int discount;
	char currency[CURRENCY_SIZE];
	/* A loose amount was refused. */
	bool is_unclear;
	/* The row shows no currency, and has the usual one. */
	bool takes_usual;
};

/* Of a cell by itself. It is "" if that is no price. */
struct amount prices_amount(const char *cell);

/* Reads the cells, and no more. The @usual currency, or NULL, is for a row that shows none. */
void prices_read(struct table *table, struct prices *prices, const char *usual);

/* Whether @total is so many @copies at @each, within their rounding. */
bool prices_multiply(const struct amount *each, int copies, const struct amount *total);

/* What the cover price less the discount or the margin comes to. "" if that is unknown. */
struct amount prices_less_discount(const struct prices *prices);

/*
 * Leaves the @cover and either the @net price or the @discount as they are to be used. @copies may
 * be 0. Returns the doubts, which it has reported.
 */
unsigned int prices_settle(struct table *table, struct prices *prices, int copies);

#endif
