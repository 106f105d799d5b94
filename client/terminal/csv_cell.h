/* SPDX-License-Identifier: MIT */
/* Cells of CSV that a spreadsheet takes for text. */
#ifndef CLIENT_TERMINAL_CSV_CELL_H
#define CLIENT_TERMINAL_CSV_CELL_H

#include <stdio.h>

/*
 * Prints @label and @text as one cell, and then the character @after. With no label, text that
 * looks like a formula gets a ' in front.
 */
void csv_cell_print(FILE *out, const char *label, const char *text, char after);

#endif
