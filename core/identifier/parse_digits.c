// SPDX-License-Identifier: MIT
#include "parse_digits.h"

#include "core/common/text.h"

/*
 * A GTIN-14, a UPC-A with two more digits, or, most often, a library's card or label. One card in
 * ten passes each check digit, so only a publication's prefix inside makes it a code.
 */
static void read_fourteen(struct possible_codes *possible, const char *digits)
{
	bool carton = possible_add_gtin(possible, &(struct spelling){ digits, 14, NULL, 0 });

	possible_add_gtin(possible, &(struct spelling){ digits, 12, digits + 12, 2 });
	possible->doubtful = possible->count && !(carton && identifier_kind(digits + 1));
}

void parse_digits(struct possible_codes *possible, const char *data, size_t len, bool ean)
{
	struct pubscan_symbol symbol;

	if (pubscan_symbol_split((const u8 *)data, len, ean, &symbol)) {
		struct spelling spelling = { data, symbol.code_len, data + len - symbol.addon_len,
					     symbol.addon_len };

		if (!possible_add_symbol(possible, &spelling) &&
		    (ean || (symbol.code_len == 13 && identifier_kind(data))))
			possible_set_check_error(possible, &spelling, FORM_GTIN);
	} else if (ean && !pubscan_symbol_is_addon((const u8 *)data, len)) {
		possible_set_error(possible,
				   "the scanner calls this an EAN or UPC, which has 8, 12 or 13 "
				   "digits and perhaps 2 or 5 more");
	} else if (len == 14 && text_digits(data, len) == len) {
		read_fourteen(possible, data);
	}
}
