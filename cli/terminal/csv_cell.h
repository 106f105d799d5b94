/* SPDX-License-Identifier: MIT */
/* Cells of CSV that a spreadsheet takes for text. */
#ifndef CLI_TERMINAL_CSV_CELL_H
#define CLI_TERMINAL_CSV_CELL_H

/*
 * Prints @label and @text as one cell, and then the character @after. With no label, text that
 * looks like a formula gets a ' in front.
 */
void csv_cell_print(const char *label, const char *text, char after);

#endif
