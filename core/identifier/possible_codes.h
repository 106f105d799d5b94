/* SPDX-License-Identifier: MIT */
/* The codes that an input can stand for. The parse_*() functions find them and add them here. */
#ifndef CORE_IDENTIFIER_POSSIBLE_CODES_H
#define CORE_IDENTIFIER_POSSIBLE_CODES_H

#include "identifier.h"

#define POSSIBLE_CODES_MAX 4
#define CODE_ERROR_SIZE 160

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
 * struct possible_codes - every code that the input can be, the likeliest first; starts zeroed
 * @doubtful: the input is more likely to be text than any of these codes
 * @error: if there is no code, why the input is invalid; "" if it is simply text
 */
struct possible_codes {
	struct code codes[POSSIBLE_CODES_MAX];
	size_t count;
	bool doubtful;
	char error[CODE_ERROR_SIZE];
};

/* Characters with no separators between them, and the 0, 2 or 5 digits of an add-on. */
struct spelling {
	const char *code;
	size_t len;
	const char *addon;
	size_t addon_len;
};

/* Each adds what @spelling is in that form, and is false if its length or check digit is wrong. */
bool possible_add_gtin(struct possible_codes *possible, const struct spelling *spelling);
bool possible_add_upce(struct possible_codes *possible, const struct spelling *spelling);
bool possible_add_isbn10(struct possible_codes *possible, const struct spelling *spelling);
bool possible_add_issn(struct possible_codes *possible, const struct spelling *spelling);

/* An EAN or UPC. Eight digits may be both a UPC-E and an EAN-8. */
bool possible_add_symbol(struct possible_codes *possible, const struct spelling *spelling);

/* Gives the wrong check digit of @spelling, which has the length of a FORM_*, as the error. */
void possible_set_check_error(struct possible_codes *possible, const struct spelling *spelling,
			      unsigned int form);

/* Says why the input is invalid. If an error is set already, that one stays. */
__attribute__((format(printf, 2, 3))) void possible_set_error(struct possible_codes *possible,
							      const char *format, ...);

#endif
