/* SPDX-License-Identifier: MIT */
/* A tally's tables, and bringing an older tally up to date. */
#ifndef CLI_TALLY_SCHEMA_H
#define CLI_TALLY_SCHEMA_H

#include "sql.h"

/* Checks that this is a tally. @writing makes a new one of an empty file, and migrates an old. */
int schema_check(struct sql *sql, bool writing);

#endif
