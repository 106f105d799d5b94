/* SPDX-License-Identifier: MIT */
/* A tally by title and issue. Each returns the exit status. */
#ifndef CLI_RETURNS_REPORT_H
#define CLI_RETURNS_REPORT_H

#include "tally.h"

int report_table(struct tally *tally);

/* With ';' as the @delimiter, decimals have a comma. */
int report_csv(struct tally *tally, char delimiter);

#endif
