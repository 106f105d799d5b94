/* SPDX-License-Identifier: MIT */
/* The codes that some digits can stand for. reading.c checks them; typed.c and scan.c find them. */
#ifndef CORE_READING_H
#define CORE_READING_H

#include "identifier.h"

#define READINGS_MAX 4
#define READING_ERROR_SIZE 160

/**
 * struct code - a GTIN with a right check digit, and its add-on
 * @gtin: 8, 13 or 14 digits
 * @form: FORM_*, as it was written
 */
struct code {
	char gtin[GTIN_SIZE];
	char addon[ADDON_SIZE];
	unsigned int form;
};

#define FORM_GTIN 0x01
#define FORM_ISBN10 0x02
#define FORM_ISSN 0x04
#define FORMS_ALL (FORM_GTIN | FORM_ISBN10 | FORM_ISSN)

/**
 * struct readings - every code that the input can be, the likeliest first; starts zeroed
 * @doubtful: it is likelier to be none of them, but text
 * @error: with no code, why the input is invalid; "" if it is text
 */
struct readings {
	struct code codes[READINGS_MAX];
	size_t count;
	bool doubtful;
	char error[READING_ERROR_SIZE];
};

/* Characters with no separators between them, and the 0, 2 or 5 digits of an add-on. */
struct spelling {
	const char *code;
	size_t len;
	const char *addon;
	size_t addon_len;
};

/* Each adds what @spelling is in that form, and is false if its length or check digit is wrong. */
bool reading_add_gtin(struct readings *readings, const struct spelling *spelling);
bool reading_add_upce(struct readings *readings, const struct spelling *spelling);
bool reading_add_isbn10(struct readings *readings, const struct spelling *spelling);
bool reading_add_issn(struct readings *readings, const struct spelling *spelling);

/* An EAN or UPC. Eight digits may be both a UPC-E and an EAN-8. */
bool reading_add_symbol(struct readings *readings, const struct spelling *spelling);

/* Gives the wrong check digit of @spelling, which has the length of a FORM_*, as the error. */
void reading_blame_check(struct readings *readings, const struct spelling *spelling,
			 unsigned int form);

/* The first error stays. */
__attribute__((format(printf, 2, 3))) void reading_blame(struct readings *readings,
							 const char *format, ...);

/* Reads what a person typed. @forms, of FORM_*, is what it may be unless it has a label. */
void typed_read(struct readings *readings, const char *text, size_t len, unsigned int forms);

/* Reads what a scanner that converts to @forms sent. */
void typed_read_converted(struct readings *readings, const char *text, size_t len,
			  unsigned int forms);

/* Reads data that nothing calls an EAN or UPC, or with @ean something does. */
void scan_read_data(struct readings *readings, const char *data, size_t len, bool ean);

/* False if the scan's code or add-on is malformed. */
bool scan_read(struct readings *readings, const struct pubscan_scan *scan);

#endif
