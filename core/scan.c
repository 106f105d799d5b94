// SPDX-License-Identifier: MIT
/* What a scanner's data is, going by its AIM id and by its length. */
#include "reading.h"
#include "text.h"

/* Other symbologies that carry a GTIN, and what stands before its 14 digits. */
static const struct {
	const char *symbology;
	const char *lead_in;
} carriers[] = {
	{ "]I0", "" },
	{ "]I1", "" },
	{ "]C1", "01" },
	{ "]e0", "01" },
};

static void read_carrier(struct readings *readings, const char *symbology, const char *data,
			 size_t len)
{
	for (size_t i = 0; i < ARRAY_SIZE(carriers); i++) {
		size_t skip = strlen(carriers[i].lead_in);

		if (strcmp(symbology, carriers[i].symbology) == 0 && len == skip + 14 &&
		    memcmp(data, carriers[i].lead_in, skip) == 0)
			reading_add_gtin(readings, &(struct spelling){ data + skip, 14, NULL, 0 });
	}
}

/* A GTIN-14, a UPC-A with two more digits, or, most often, a library's label. */
static void read_fourteen(struct readings *readings, const char *digits)
{
	bool carton = reading_add_gtin(readings, &(struct spelling){ digits, 14, NULL, 0 });

	if (reading_add_gtin(readings, &(struct spelling){ digits, 12, digits + 12, 2 }))
		readings->doubtful = !carton || !identifier_kind(digits + 1);
}

void scan_read_data(struct readings *readings, const char *data, size_t len, bool ean)
{
	struct pubscan_symbol symbol;

	if (pubscan_symbol_split((const u8 *)data, len, ean, &symbol)) {
		struct spelling spelling = { data, symbol.code_len, data + len - symbol.addon_len,
					     symbol.addon_len };

		if (!reading_add_symbol(readings, &spelling) &&
		    (ean || (symbol.code_len == 13 && identifier_kind(data))))
			reading_blame_check(readings, &spelling, FORM_GTIN);
	} else if (ean && !pubscan_symbol_is_addon((const u8 *)data, len)) {
		reading_blame(readings,
			      "the scanner calls this an EAN or UPC, which has 8, 12 or 13 "
			      "digits and perhaps 2 or 5 more");
	} else if (len == 14 && text_digits(data, len) == len) {
		read_fourteen(readings, data);
	}
}

static bool read_given_code(struct readings *readings, const struct pubscan_scan *scan)
{
	struct spelling spelling = { scan->code, strlen(scan->code), scan->addon,
				     scan->addon ? strlen(scan->addon) : 0 };

	if (spelling.len > 13 ||
	    (spelling.addon_len &&
	     !pubscan_symbol_is_addon((const u8 *)spelling.addon, spelling.addon_len)))
		return false;
	return reading_add_symbol(readings, &spelling);
}

/* ]E4 is EAN-8, and ]E0 and ]E3 are all the others. */
static void tell_ean8_from_upce(struct readings *readings, const char *symbology)
{
	bool ean8 = symbology[2] == '4';

	if (readings->count != 2 || !strchr("034", symbology[2]))
		return;
	readings->codes[0] = readings->codes[(strlen(readings->codes[0].gtin) == 8) != ean8];
	readings->count = 1;
}

/*
 * One in ten converted codes passes as an EAN too. The conversion wins, but not over a publication
 * or a plain EAN-13 or UPC-A: those are far too common.
 */
static void add_conversions(struct readings *readings, const struct pubscan_scan *scan,
			    unsigned int forms)
{
	const struct code *first = readings->codes;
	bool ean_wins = readings->count && !readings->doubtful &&
			(identifier_kind(identifier_item(first->gtin)) ||
			 (!*first->addon && scan->raw_len >= 12));
	struct readings converted = { 0 }, both;
	const struct readings *second = ean_wins ? &converted : readings;

	typed_read_converted(&converted, scan->raw, scan->raw_len, forms);
	if (!converted.count)
		return;
	both = ean_wins ? *readings : converted;
	for (size_t i = 0; i < second->count && both.count < READINGS_MAX; i++)
		both.codes[both.count++] = second->codes[i];
	*readings = both;
}

bool scan_read(struct readings *readings, const struct pubscan_scan *scan)
{
	const char *symbology = scan->symbology ?: "", *data = scan->raw;
	bool ean = scan->flags & PUBSCAN_SCAN_EAN || text_starts(symbology, "]E");
	unsigned int forms = (scan->flags & PUBSCAN_SCAN_CONVERTS_ISBN ? FORM_ISBN10 : 0) |
			     (scan->flags & PUBSCAN_SCAN_CONVERTS_ISSN ? FORM_ISSN : 0);

	if (scan->code && *scan->code) {
		if (!read_given_code(readings, scan))
			return false;
	} else if (ean || !*symbology) {
		scan_read_data(readings, data, scan->raw_len, ean);
	} else if (strcmp(symbology, "]X0") == 0) {
		typed_read_converted(readings, data, scan->raw_len,
				     FORM_GTIN | (forms ?: FORM_ISBN10 | FORM_ISSN));
	} else {
		read_carrier(readings, symbology, data, scan->raw_len);
	}
	if (text_starts(symbology, "]E"))
		tell_ean8_from_upce(readings, symbology);
	if (forms && !*symbology && !(ean && readings->count))
		add_conversions(readings, scan, forms);
	return true;
}
