/* SPDX-License-Identifier: MIT */
/* What is unsettled about a delivery, so that its credit may be wrong. */
#ifndef CORE_DELIVERIES_DOUBTS_H
#define CORE_DELIVERIES_DOUBTS_H

#include <stdio.h>

enum delivery_doubt {
	DOUBT_UNREADABLE = 1 << 0,
	DOUBT_ARITHMETIC = 1 << 1,
	DOUBT_TOTALS = 1 << 2,
	DOUBT_COLUMN = 1 << 3,
	DOUBT_HEADING = 1 << 4,
	DOUBT_RECALL = 1 << 5,
	DOUBT_SUPPLIER = 1 << 6,
	DOUBT_ISSUE = 1 << 7,
	DOUBT_REPEAT = 1 << 8,
	DOUBT_CONFLICT = 1 << 9,
	DOUBT_KIND = 1 << 10,
	DOUBTS_END = 1 << 11,
};

/* A sentence on the first of the @doubts, or "". */
const char *doubts_describe(unsigned int doubts);

/* As a plain note stores them: a word for each. One that is not known stays a doubt. */
void doubts_write(FILE *out, unsigned int doubts);
unsigned int doubts_read(const char *words);

#endif
