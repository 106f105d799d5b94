/* SPDX-License-Identifier: MIT */
/* ISBN, ISMN and ISSN, to and from the 13 digits of a GTIN. */
#ifndef CORE_IDENTIFIER_IDENTIFIER_H
#define CORE_IDENTIFIER_IDENTIFIER_H

#include <pubscan.h>
#include <stdbool.h>

#define GTIN_SIZE 15
#define ADDON_SIZE 6
#define ISSN_SIZE 10
#define IDENTIFIER_SIZE PUBSCAN_ISBN_SIZE

/* Where a 977 code has its two-digit variant. */
#define VARIANT_AT 10

enum kind {
	KIND_NONE,
	KIND_BOOK,
	KIND_MUSIC,
	KIND_PERIODICAL,
	KIND_PRODUCT,
};

/* What 977, 978 or 979 at the start of @digits makes of them; KIND_NONE for other prefixes. */
enum kind identifier_kind(const char *digits);

/*
 * The last 13 digits of @gtin, or "" if it has fewer. In a GTIN-14 these name the item in the
 * carton, but the check digit is still the carton's.
 */
const char *identifier_gtin13(const char *gtin);

/* The modulo 11 check character that belongs after the @len digits of an ISBN-10 or ISSN. */
char identifier_check(const char *digits, size_t len);

/* Writes the check digit and a NUL after the first 12 digits of @gtin. */
void identifier_add_check_digit(char *gtin);

/* Writes `isbn`, `isbn10` and `isbn_group`, or the like for an ISMN or ISSN, if @gtin holds one. */
void identifier_describe(const struct pubscan_ranges *ranges, const char *gtin,
			 struct pubscan_event *event);

/* Writes the ISSN that is in the 977 code @digits. */
void identifier_issn(const char *digits, char issn[ISSN_SIZE]);

/* Hyphenates the ISBN-13 @digits. False if they are outside @ranges, and stay bare. */
bool identifier_isbn(const struct pubscan_ranges *ranges, const char *digits,
		     char isbn[IDENTIFIER_SIZE]);

#endif
