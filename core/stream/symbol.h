/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Telling an EAN or UPC and its add-on from other data. */
#ifndef PUBSCAN_SYMBOL_H
#define PUBSCAN_SYMBOL_H

#include "base.h"

#define PUBSCAN_AIM_LEN 3

/**
 * struct pubscan_symbol - data in the shape of an EAN or UPC; the code starts at its first byte
 * @code_len: 8, 12 or 13
 * @addon_len: 0, 2 or 5; the add-on is the end of the data
 * @valid: the check digit is right
 */
struct pubscan_symbol {
	u8 code_len;
	u8 addon_len;
	bool valid;
};

/* How many ASCII digits @data starts with. */
size_t pubscan_symbol_digits(const u8 *data, size_t len);

/* The GS1 check digit, as a character, that belongs after @len digits. */
char pubscan_symbol_check_digit(const u8 *digits, size_t len);

/* Expands 8 digits of UPC-E to 12 of UPC-A. False if they are no UPC-E with a right check digit. */
bool pubscan_symbol_expand_upce(const u8 *upce, u8 *upca);

/* Whether @data starts with an AIM symbology id, which takes PUBSCAN_AIM_LEN bytes. */
bool pubscan_symbol_has_aim(const u8 *data, size_t len);

/* Whether @data is 2 or 5 digits. */
bool pubscan_symbol_is_addon(const u8 *data, size_t len);

/*
 * Splits @data, which has no leading AIM id, into a code and an add-on. @ean says that the scanner
 * called it an EAN or UPC. Without that or a separator, 10 and 14 digits are not split: too many
 * other labels have those lengths. False if the data has no such shape.
 */
bool pubscan_symbol_split(const u8 *data, size_t len, bool ean, struct pubscan_symbol *symbol);

#endif
