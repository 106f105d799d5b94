// SPDX-License-Identifier: MIT
#include "reading.h"

#include <stdarg.h>
#include <stdio.h>

#include "text.h"

static bool add(struct readings *readings, struct code *code, const struct spelling *spelling)
{
	text_copy(code->addon, spelling->addon_len ? spelling->addon : "", spelling->addon_len);
	if (readings->count < READINGS_MAX)
		readings->codes[readings->count++] = *code;
	return true;
}

static char check_digit(const struct spelling *spelling, unsigned int form)
{
	if (form == FORM_GTIN)
		return pubscan_symbol_check_digit((const u8 *)spelling->code, spelling->len - 1);
	return identifier_check(spelling->code, spelling->len - 1);
}

static bool is_valid(const struct spelling *spelling, unsigned int form)
{
	size_t last = spelling->len - 1;

	return text_digits(spelling->code, last) == last &&
	       spelling->code[last] == check_digit(spelling, form);
}

bool reading_add_gtin(struct readings *readings, const struct spelling *spelling)
{
	struct code code = { .gtin = "0", .form = FORM_GTIN };
	size_t len = spelling->len;
	/* A GTIN-14 counts from 1: with a 0, it is a shorter GTIN in a wide field. */
	bool padded = len == 14 && spelling->code[0] == '0';

	if ((len != 8 && (len < 12 || len > 14)) || !is_valid(spelling, FORM_GTIN))
		return false;
	text_copy(code.gtin + (len == 12), spelling->code + padded, len - padded);
	if (code.gtin[13] && identifier_kind(code.gtin + 1) == KIND_SERIAL) {
		reading_blame(readings, "a GTIN-14 cannot hold an ISSN");
		return false;
	}
	return add(readings, &code, spelling);
}

bool reading_add_upce(struct readings *readings, const struct spelling *spelling)
{
	struct code code = { .gtin = "0", .form = FORM_GTIN };

	return spelling->len == 8 && text_digits(spelling->code, 8) == 8 &&
	       pubscan_symbol_expand_upce((const u8 *)spelling->code, (u8 *)code.gtin + 1) &&
	       add(readings, &code, spelling);
}

bool reading_add_symbol(struct readings *readings, const struct spelling *spelling)
{
	/* An EAN-8 that starts with 0 is for use within one firm, and UPC-E with 1 is as rare. */
	bool upce_first = spelling->code[0] == '0';
	bool found = upce_first && reading_add_upce(readings, spelling);

	found |= reading_add_gtin(readings, spelling);
	return (!upce_first && reading_add_upce(readings, spelling)) || found;
}

static bool add_short(struct readings *readings, const struct spelling *spelling, struct code code)
{
	if (!is_valid(spelling, code.form))
		return false;
	memcpy(code.gtin + 3, spelling->code, spelling->len - 1);
	identifier_seal(code.gtin);
	return add(readings, &code, spelling);
}

bool reading_add_isbn10(struct readings *readings, const struct spelling *spelling)
{
	return spelling->len == 10 &&
	       add_short(readings, spelling, (struct code){ .gtin = "978", .form = FORM_ISBN10 });
}

bool reading_add_issn(struct readings *readings, const struct spelling *spelling)
{
	return spelling->len == 8 &&
	       add_short(readings, spelling,
			 (struct code){ .gtin = "977000000000", .form = FORM_ISSN });
}

void reading_blame(struct readings *readings, const char *format, ...)
{
	va_list args;

	if (*readings->error)
		return;
	va_start(args, format);
	vsnprintf(readings->error, sizeof(readings->error), format, args);
	va_end(args);
}

void reading_blame_check(struct readings *readings, const struct spelling *spelling,
			 unsigned int form)
{
	reading_blame(readings, "wrong check digit %c: expected %c",
		      spelling->code[spelling->len - 1], check_digit(spelling, form));
}
