// SPDX-License-Identifier: MIT
#include "parse_gs1.h"

#include "core/common/text.h"

#define GROUP_SEPARATOR '\x1d'
#define GTIN_LEN 14

/* GS1-128, DataBar, DataMatrix, QR and DotCode, each with the modifier that says GS1. */
static const char *const element_symbologies[] = {
	"]C1", "]e0", "]d2", "]d5", "]Q3", "]Q4", "]J1"
};

/* A field's length with its identifier, by the first two digits; 0 if a separator ends it. */
static size_t fixed_length(unsigned int start)
{
	if (start == 0)
		return 20;
	if (start <= 3 || start == 41)
		return 16;
	if (start == 4)
		return 18;
	if (start >= 11 && start <= 19)
		return 8;
	if (start == 20)
		return 4;
	return start >= 31 && start <= 36 ? 10 : 0;
}

/* The digits of field 01, or NULL. */
static const char *find_in_elements(const char *data, const char *end)
{
	while (data < end) {
		size_t left = end - data, len;

		if (*data == GROUP_SEPARATOR) {
			data++;
			continue;
		}
		if (left < 2 || text_digits(data, 2) != 2)
			return NULL;
		len = fixed_length(text_number(data, 2));
		if (len > left || text_digits(data, len) != len)
			return NULL;
		if (memcmp(data, "01", 2) == 0)
			return data + 2;
		data = len ? data + len : memchr(data, GROUP_SEPARATOR, left) ?: end;
	}
	return NULL;
}

/* As it is printed under the symbol: (01)09780306406157(10)A1 */
static const char *find_in_brackets(const char *data, size_t len)
{
	const char *field = len && *data == '(' ? memmem(data, len, "(01)", 4) : NULL;
	size_t left = field ? len - (field + 4 - data) : 0;

	if (left < GTIN_LEN || text_digits(field + 4, GTIN_LEN) != GTIN_LEN)
		return NULL;
	return left == GTIN_LEN || strchr("( ", field[4 + GTIN_LEN]) ? field + 4 : NULL;
}

static void read_link(struct possible_codes *possible, const char *data, size_t len)
{
	const char *end = data, *at = memmem(data, len, "://", 3);

	if (!at || !(at - data == 4 || at - data == 5) ||
	    strncasecmp(data, "https", at - data) != 0)
		return;
	while (end < data + len && *end != '?' && *end != '#')
		end++;
	for (at += 3; !possible->count && (at = memmem(at, end - at, "/01/", 4)); at += 3) {
		size_t digits = text_digits(at + 4, end - at - 4);

		if (at + 4 + digits == end || at[4 + digits] == '/')
			possible_add_gtin(possible, &(struct spelling){ at + 4, digits, NULL, 0 });
	}
}

static bool carries_elements(const char *symbology)
{
	for (size_t i = 0; i < ARRAY_SIZE(element_symbologies); i++)
		if (strcmp(symbology, element_symbologies[i]) == 0)
			return true;
	return false;
}

void parse_gs1(struct possible_codes *possible, const char *symbology, const char *data, size_t len)
{
	const char *gtin = find_in_brackets(data, len);

	if (!gtin && (!*symbology || carries_elements(symbology))) {
		gtin = find_in_elements(data, data + len);
		if (gtin && !*symbology && !identifier_kind(gtin + 1))
			gtin = NULL;
	}
	if (gtin)
		possible_add_gtin(possible, &(struct spelling){ gtin, GTIN_LEN, NULL, 0 });
	else
		read_link(possible, data, len);
}
