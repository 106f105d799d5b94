// SPDX-License-Identifier: MIT
#include "parse_scan.h"

#include "core/common/text.h"
#include "parse_digits.h"
#include "parse_gs1.h"
#include "parse_typed.h"

static bool read_given_code(struct possible_codes *possible, const struct pubscan_scan *scan)
{
	struct spelling spelling = { scan->code, strlen(scan->code), scan->addon,
				     scan->addon ? strlen(scan->addon) : 0 };

	if (spelling.len > 13 ||
	    (spelling.addon_len &&
	     !pubscan_symbol_is_addon((const u8 *)spelling.addon, spelling.addon_len)))
		return false;
	return possible_add_symbol(possible, &spelling);
}

/* ]E4 is EAN-8, and ]E0 and ]E3 are all the others. */
static void tell_ean8_from_upce(struct possible_codes *possible, const char *symbology)
{
	bool ean8 = symbology[2] == '4';

	if (possible->count != 2 || !strchr("034", symbology[2]))
		return;
	possible->codes[0] = possible->codes[(strlen(possible->codes[0].gtin) == 8) != ean8];
	possible->count = 1;
}

/*
 * One in ten converted codes passes as an EAN too. The conversion wins, but not over a publication
 * or a plain EAN-13 or UPC-A: those are far too common.
 */
static void add_conversions(struct possible_codes *possible, const struct pubscan_scan *scan,
			    unsigned int forms)
{
	const struct code *first = possible->codes;
	bool ean_wins = possible->count && !possible->doubtful &&
			(identifier_kind(identifier_gtin13(first->gtin)) ||
			 (!*first->addon && scan->raw_len >= 12));
	struct possible_codes converted = { 0 }, both;
	const struct possible_codes *second = ean_wins ? &converted : possible;

	parse_converted(&converted, scan->raw, scan->raw_len, forms);
	if (!converted.count)
		return;
	both = ean_wins ? *possible : converted;
	for (size_t i = 0; i < second->count && both.count < POSSIBLE_CODES_MAX; i++)
		both.codes[both.count++] = second->codes[i];
	*possible = both;
}

bool parse_scan(struct possible_codes *possible, const struct pubscan_scan *scan)
{
	const char *symbology = scan->symbology ?: "", *data = scan->raw;
	bool ean = scan->flags & PUBSCAN_SCAN_EAN || text_starts(symbology, "]E");
	unsigned int forms = (scan->flags & PUBSCAN_SCAN_CONVERTS_ISBN ? FORM_ISBN10 : 0) |
			     (scan->flags & PUBSCAN_SCAN_CONVERTS_ISSN ? FORM_ISSN : 0);

	if (scan->code && *scan->code) {
		if (!read_given_code(possible, scan))
			return false;
	} else if (ean || !*symbology) {
		parse_digits(possible, data, scan->raw_len, ean);
	} else if (strcmp(symbology, "]X0") == 0) {
		parse_converted(possible, data, scan->raw_len,
				FORM_GTIN | (forms ?: FORM_ISBN10 | FORM_ISSN));
	} else if ((!strcmp(symbology, "]I0") || !strcmp(symbology, "]I1")) &&
		   scan->raw_len == 14) {
		possible_add_gtin(possible, &(struct spelling){ data, 14, NULL, 0 });
	}
	if (!possible->count && !*possible->error && !ean)
		parse_gs1(possible, symbology, data, scan->raw_len);
	if (text_starts(symbology, "]E"))
		tell_ean8_from_upce(possible, symbology);
	if (forms && !*symbology && !(ean && possible->count))
		add_conversions(possible, scan, forms);
	return true;
}
