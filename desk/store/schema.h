/* SPDX-License-Identifier: MIT */
/* A tally's tables, and bringing an older tally up to date. */
#ifndef DESK_STORE_SCHEMA_H
#define DESK_STORE_SCHEMA_H

#include "sql.h"

/* Fails unless this is a tally that we can read. */
int schema_check(struct sql *sql);

/* The same, and migrates it. With @may_be_empty, makes a tally of an empty file. */
int schema_update(struct sql *sql, bool may_be_empty);

/* The day of a copy's scan. Older schemas have only the time of counting, which --on may belie. */
#define SQL_DAY                                                                    \
	"coalesce(day, CASE WHEN issue_end = '' THEN date(counted, 'localtime') "  \
	"WHEN status = 'on-sale' THEN min(date(counted, 'localtime'), issue_end) " \
	"ELSE max(date(counted, 'localtime'), date(issue_end, '+1 day')) END, date('now'))"

/* The day of the tally's first scan, or @today if that is earlier. */
#define SQL_FIRST_DAY(today)                                                              \
	"(SELECT min(coalesce(min(" SQL_DAY "), " today "), " today ") FROM main.copies " \
	"WHERE NOT undone AND NOT clock_unset)"

/* For how long a delivery with no deadline is listed for return; and the last such day of any. */
#define RECALL_DAYS 31
#define SQL_LAST_DAY "iif(deadline = '', date(off_sale, '+31 days'), deadline)"

#endif
