// SPDX-License-Identifier: MIT
#include "money.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define DECIMALS_MAX 18

/* @units * @factor + @more, or -1. */
static int64_t multiply_add(int64_t units, int64_t factor, int64_t more)
{
	return units < 0 || more < 0 || __builtin_mul_overflow(units, factor, &units) ||
			       __builtin_add_overflow(units, more, &units) ?
		       -1 :
		       units;
}

void money_add(struct money *sum, const char *price, int64_t copies)
{
	const char *point = strchr(price, '.');
	int decimals = point ? (int)strlen(point + 1) : 0;
	int64_t units = 0;

	for (; *price; price++)
		if (price != point)
			units = multiply_add(units, 10,
					     isdigit((unsigned char)*price) ? *price - '0' : -1);
	for (; sum->decimals < decimals; sum->decimals++)
		sum->units = multiply_add(sum->units, 10, 0);
	for (; decimals < sum->decimals; decimals++)
		units = multiply_add(units, 10, 0);
	sum->units = multiply_add(units, copies, sum->units);
}

struct money money_round(struct money money, int decimals)
{
	for (; money.decimals < decimals; money.decimals++)
		money.units = multiply_add(money.units, 10, 0);
	for (; money.decimals > decimals && money.units >= 0; money.decimals--)
		money.units = money.units / 10 +
			      (money.decimals == decimals + 1 && money.units % 10 >= 5);
	return money;
}

int money_decimals(const char *currency)
{
	/* From ISO 4217. */
	if (strlen(currency) == 3 &&
	    strstr("BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF", currency))
		return 0;
	return strlen(currency) == 3 && strstr("BHD IQD JOD KWD LYD OMR TND", currency) ? 3 : 2;
}

struct money money_discount(const char *price, int discount)
{
	struct money net = { 0 };
	int least;

	money_add(&net, price, MONEY_ALL_OFF - discount);
	least = net.decimals;
	for (net.decimals += MONEY_DISCOUNT_DECIMALS + 2;
	     net.decimals > least && net.units % 10 == 0; net.decimals--)
		net.units /= 10;
	return net;
}

char *money_format(struct money money, char text[MONEY_SIZE])
{
	int whole;

	if (money.units < 0 || money.decimals > DECIMALS_MAX)
		return memcpy(text, "too large", sizeof("too large"));
	whole = snprintf(text, MONEY_SIZE, "%0*" PRId64, money.decimals + 1, money.units) -
		money.decimals;
	if (money.decimals) {
		memmove(text + whole + 1, text + whole, money.decimals + 1);
		text[whole] = '.';
	}
	return text;
}
