/* SPDX-License-Identifier: MIT */
/* What the status of a sale means, by its words or by a text such as "cancelled:X, sale:Open". */
#ifndef CORE_HISTORY_STATUSES_H
#define CORE_HISTORY_STATUSES_H

#include <stdbool.h>
#include <stddef.h>

enum status_meaning {
	STATUS_UNKNOWN,
	/* The row counts as it stands. */
	STATUS_SALE,
	/* It is left out. */
	STATUS_CANCELLED,
	/* Its copies come off, whatever their sign. */
	STATUS_REFUND,
};

/* "" for STATUS_UNKNOWN. */
const char *status_meaning_name(enum status_meaning meaning);

/* @is_flag: the @value's column is called "Cancelled" or the like, and so has a yes or a no. */
enum status_meaning status_by_words(const char *value, bool is_flag);

/* Whether a remark has a word that would change a sum, as "Cancelled by phone" does. */
bool status_is_mentioned(const char *value);

/* By the first entry of @statuses that has the @value. They may be NULL. */
enum status_meaning status_as_told(const char *statuses, const char *value);

bool statuses_are_valid(const char *statuses);
extern const char statuses_expected[];

/* Appends to the text @all those entries of @more whose values it lacks, as far as they fit. */
void statuses_merge(char *all, size_t size, const char *more);

#endif
