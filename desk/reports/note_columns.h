/* SPDX-License-Identifier: MIT */
/* The columns of returns notes and of claims. */
#ifndef DESK_REPORTS_NOTE_COLUMNS_H
#define DESK_REPORTS_NOTE_COLUMNS_H

#include "sheet.h"

/* A claim has the same for people and in CSV. */
extern const struct sheet_column returns_csv_columns[], claim_columns[];

/* For each enum note_part: its columns and its caption. */
extern const struct sheet_table returns_tables[NOTE_PARTS];

#endif
