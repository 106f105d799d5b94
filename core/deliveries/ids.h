/* SPDX-License-Identifier: MIT */
/*
 * The id of a note's row. A plain note has it written down. Any other row's is worked out from what
 * the row says, so each program finds the same one for as long as the row stays as it is.
 */
#ifndef CORE_DELIVERIES_IDS_H
#define CORE_DELIVERIES_IDS_H

#include "store.h"

#define ID_TEXT_SIZE 18

/* With a letter in front, so that no spreadsheet takes it for a number. "" for 0. */
const char *id_format(uint64_t id, char text[ID_TEXT_SIZE]);

/* 0 for what is no id, and for NULL. */
uint64_t id_parse(const char *text);

uint64_t id_of_row(const struct delivery *row, const char *supplier);

/* Gives a row that has the id of one before it another. Those that are written down go first. */
int ids_make_unique(struct pubscan_deliveries *rows);

#endif
