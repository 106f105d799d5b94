/* SPDX-License-Identifier: MIT */
/* A tally by title and issue. Each returns the exit status. */
#ifndef CLI_COMMANDS_RETURNS_REPORT_H
#define CLI_COMMANDS_RETURNS_REPORT_H

#include "tally_file.h"

int report_table(const struct tally_file *file);

/* With ';' as the @delimiter, decimals have a comma. */
int report_csv(const struct tally_file *file, char delimiter);

#endif
