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
