/* SPDX-License-Identifier: MIT */
/* Making a tally's tables, which schema.sql describes, and bringing older ones up to date. */
#ifndef DESK_STORE_SCHEMA_H
#define DESK_STORE_SCHEMA_H

#include "sql.h"

#define SCHEMA_VERSION 5

/* Fails unless this is a tally that we can read. With @may_be_empty, 0 for an empty file. */
int schema_version(struct sql *sql, bool may_be_empty);

/* The same, and migrates it, or makes a tally of the empty file. */
int schema_update(struct sql *sql, bool may_be_empty);

#endif
