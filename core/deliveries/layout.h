/* SPDX-License-Identifier: MIT */
/* Choosing a delivery note's columns by what is in them, where their names leave that open. */
#ifndef CORE_DELIVERIES_LAYOUT_H
#define CORE_DELIVERIES_LAYOUT_H

#include "core/table/table.h"
#include "heading.h"

#define DISCOUNT_WORDS "discount|rebate|sleva|rabat|zľava|знижка|chiết khấu|Rabatt|sconto"

/**
 * struct note_layout - what is known of a note before its rows are read
 * @last_code_line: that of the last row with a code
 * @unclear: a column whose meaning nothing shows, or COLUMNS; it may be the column @or_else
 * @supplement_at: the cell, from 1, that names a row's supplement; or 0
 * @addon_in_issue: a periodical with no add-on has it under `issue`
 * @day_is_guessed: a column that is only called `date` was taken for the day on sale
 */
struct note_layout {
	unsigned long last_code_line;
	enum column unclear, or_else;
	size_t supplement_at;
	bool addon_in_issue, day_is_guessed;
};

/* Moves columns in the @table's header. */
int layout_choose(struct table *table, enum note_kind kind, struct note_layout *layout);

/* Whether the row has what was meant as a code, and whether it has a word such as "Total". */
bool layout_row_has_code(const struct table *table);
bool layout_row_says_total(const struct table *table);

#endif
