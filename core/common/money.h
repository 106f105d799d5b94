/* SPDX-License-Identifier: MIT */
/* Sums of decimal prices, exactly. */
#ifndef CORE_COMMON_MONEY_H
#define CORE_COMMON_MONEY_H

#include <stdint.h>

#define MONEY_SIZE 48

/* Zeroed, it is 0. Negative units stand for an amount that is too large. */
struct money {
	int64_t units;
	int decimals;
};

/* Adds @copies at @price, a decimal such as "29.90". */
void money_add(struct money *sum, const char *price, int64_t copies);

/* Half up. */
struct money money_round(struct money money, int decimals);

/* How many decimals an amount in the ISO 4217 @currency has; 2 if that is "". */
int money_decimals(const char *currency);

/* A discount is a whole number: per cent, with this many decimals. */
#define MONEY_DISCOUNT_DECIMALS 4
#define MONEY_ALL_OFF 1000000

/* Not rounded. */
struct money money_discount(const char *price, int discount);

/* Returns @text. */
char *money_format(struct money money, char text[MONEY_SIZE]);

#endif
