/* SPDX-License-Identifier: MIT */
/* Sums of decimal prices, exactly. */
#ifndef CLI_TALLY_MONEY_H
#define CLI_TALLY_MONEY_H

#include <stdint.h>

#define MONEY_SIZE 48

/* Zeroed, it is 0. Negative units stand for an amount that is too large. */
struct money {
	int64_t units;
	int decimals;
};

/* Adds @copies at @price, a decimal such as "29.90". */
void money_add(struct money *sum, const char *price, int64_t copies);

/* Returns @text. */
char *money_format(struct money money, char text[MONEY_SIZE]);

#endif
