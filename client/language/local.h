/* SPDX-License-Identifier: MIT */
/*
 * Days, amounts and the alphabet of the current language, from ICU. English keeps 2026-12-17 and
 * 1234.50, which no country misreads. A text that is no day or amount is returned as it is.
 */
#ifndef CLIENT_LANGUAGE_LOCAL_H
#define CLIENT_LANGUAGE_LOCAL_H

#include "language.h"

#define LOCAL_SIZE 96

/* For the buffer of a result that is used within the block. */
#define LOCAL ((char[LOCAL_SIZE]){ 0 })

/* Takes YYYY-MM-DD. */
const char *local_day(const char *day, char text[LOCAL_SIZE]);

enum local_form {
	LOCAL_DIGITS,
	LOCAL_MONTH,
	LOCAL_WORDS,
	LOCAL_WITH_WEEKDAY,
	LOCAL_FORMS,
};

/* In English too. */
const char *local_day_as(const char *day, enum local_form form, char text[LOCAL_SIZE]);

/* Keeps the decimals of an @amount such as "29.90", and makes one two. */
const char *local_amount(const char *amount, char text[LOCAL_SIZE]);

/* As strcmp(), by the alphabet. */
int local_compare(const char *one, const char *other);

#endif
