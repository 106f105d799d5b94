// SPDX-License-Identifier: MIT
#include "possible_codes.h"

#include <stdarg.h>
#include <stdio.h>

#include "core/common/text.h"

static bool add_code(struct possible_codes *possible, struct code *code,
		     const struct spelling *spelling)
{
	text_copy(code->addon, spelling->addon_len ? spelling->addon : "", spelling->addon_len);
	if (possible->count < POSSIBLE_CODES_MAX)
		possible->codes[possible->count++] = *code;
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

bool possible_add_gtin(struct possible_codes *possible, const struct spelling *spelling)
{
	struct code code = { .gtin = "0", .form = FORM_GTIN };
	size_t len = spelling->len;
	/* A GTIN-14 counts from 1: with a 0, it is a shorter GTIN in a wide field. */
	bool padded = len == 14 && spelling->code[0] == '0';

	if ((len != 8 && (len < 12 || len > 14)) || !is_valid(spelling, FORM_GTIN))
		return false;
	text_copy(code.gtin + (len == 12), spelling->code + padded, len - padded);
	if (code.gtin[13] && identifier_kind(code.gtin + 1) == KIND_PERIODICAL) {
		possible_set_error(possible, "a GTIN-14 cannot hold an ISSN");
		return false;
	}
	return add_code(possible, &code, spelling);
}

bool possible_add_upce(struct possible_codes *possible, const struct spelling *spelling)
{
	struct code code = { .gtin = "0", .form = FORM_GTIN };

	return spelling->len == 8 && text_digits(spelling->code, 8) == 8 &&
	       pubscan_symbol_expand_upce((const u8 *)spelling->code, (u8 *)code.gtin + 1) &&
	       add_code(possible, &code, spelling);
}

bool possible_add_symbol(struct possible_codes *possible, const struct spelling *spelling)
{
	/* An EAN-8 that starts with 0 is for use within one firm, and UPC-E with 1 is as rare. */
	bool upce_first = spelling->code[0] == '0';
	bool found = upce_first && possible_add_upce(possible, spelling);

	found |= possible_add_gtin(possible, spelling);
	return (!upce_first && possible_add_upce(possible, spelling)) || found;
}

static bool add_short(struct possible_codes *possible, const struct spelling *spelling,
		      struct code code)
{
	if (!is_valid(spelling, code.form))
		return false;
	memcpy(code.gtin + 3, spelling->code, spelling->len - 1);
	identifier_add_check_digit(code.gtin);
	return add_code(possible, &code, spelling);
}

bool possible_add_isbn10(struct possible_codes *possible, const struct spelling *spelling)
{
	return spelling->len == 10 &&
	       add_short(possible, spelling, (struct code){ .gtin = "978", .form = FORM_ISBN10 });
}

bool possible_add_issn(struct possible_codes *possible, const struct spelling *spelling)
{
	return spelling->len == 8 &&
	       add_short(possible, spelling,
			 (struct code){ .gtin = "977000000000", .form = FORM_ISSN });
}

void possible_set_error(struct possible_codes *possible, const char *format, ...)
{
	va_list args;

	if (*possible->error)
		return;
	va_start(args, format);
	vsnprintf(possible->error, sizeof(possible->error), format, args);
	va_end(args);
}

void possible_set_check_error(struct possible_codes *possible, const struct spelling *spelling,
			      unsigned int form)
{
	possible_set_error(possible, "wrong check digit %c: expected %c",
			   spelling->code[spelling->len - 1], check_digit(spelling, form));
}
