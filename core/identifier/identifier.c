// SPDX-License-Identifier: MIT
#include "identifier.h"

#include "core/common/event.h"
#include "core/common/text.h"
#include "ranges.h"

enum kind identifier_kind(const char *digits)
{
	if (digits[0] != '9' || digits[1] != '7' || digits[2] < '7')
		return KIND_NONE;
	if (digits[2] == '7')
		return KIND_PERIODICAL;
	return digits[2] == '9' && digits[3] == '0' ? KIND_MUSIC : KIND_BOOK;
}

const char *identifier_gtin13(const char *gtin)
{
	size_t len = strlen(gtin);

	return len >= 13 ? gtin + len - 13 : "";
}

char identifier_check(const char *digits, size_t len)
{
	size_t sum = 0;

	for (size_t i = 0; i < len; i++)
		sum += (digits[i] - '0') * (len + 1 - i);
	return "0X987654321"[sum % 11];
}

void identifier_add_check_digit(char *gtin)
{
	gtin[12] = pubscan_symbol_check_digit((const u8 *)gtin, 12);
	gtin[13] = '\0';
}

/* Prefix, group, registrant, publication and check digit. */
static void hyphenate(const char *digits, int group_len, int registrant_len, char *text)
{
	for (int i = 0; i < 13; i++) {
		if (i == 3 || i == 3 + group_len || i == 3 + group_len + registrant_len || i == 12)
			*text++ = '-';
		*text++ = digits[i];
	}
	*text = '\0';
}

bool identifier_isbn(const struct pubscan_ranges *ranges, const char *digits,
		     char isbn[IDENTIFIER_SIZE])
{
	const struct range *range = ranges_find(ranges, digits);

	if (range)
		hyphenate(digits, range->group_len, range->registrant_len, isbn);
	else
		text_copy(isbn, digits, 13);
	return range;
}

static void describe_isbn(const struct pubscan_ranges *ranges, const char *digits,
			  struct pubscan_event *event)
{
	char isbn[IDENTIFIER_SIZE];
	bool hyphens = identifier_isbn(ranges, digits, isbn);

	event_put(event, "isbn", isbn);
	if (digits[2] == '8') {
		isbn[strlen(isbn) - 1] = identifier_check(digits + 3, 9);
		event_put(event, "isbn10", isbn + 3 + hyphens);
	}
	event_put(event, "isbn_group", ranges_group_name(ranges, digits));
	if (!hyphens)
		pubscan_event_warn(event, "range-unknown");
}

static void describe_ismn(const char *digits, struct pubscan_event *event)
{
	/* The first digit of the publisher's number gives its length. */
	static const u8 lengths[10] = { 3, 4, 4, 4, 5, 5, 5, 6, 6, 7 };
	char ismn[IDENTIFIER_SIZE];

	hyphenate(digits, 1, lengths[digits[4] - '0'], ismn);
	event_put(event, "ismn", ismn);
	ismn[4] = 'M';
	event_put(event, "ismn10", ismn + 4);
}

void identifier_issn(const char *digits, char issn[ISSN_SIZE])
{
	memcpy(issn, digits + 3, 4);
	issn[4] = '-';
	memcpy(issn + 5, digits + 7, 3);
	issn[8] = identifier_check(digits + 3, 7);
	issn[9] = '\0';
}

static void describe_issn(const char *digits, struct pubscan_event *event)
{
	char issn[ISSN_SIZE], variant[3];

	identifier_issn(digits, issn);
	event_put(event, "issn", issn);
	text_copy(variant, digits + VARIANT_AT, 2);
	event_put(event, "variant", variant);
}

void identifier_describe(const struct pubscan_ranges *ranges, const char *gtin,
			 struct pubscan_event *event)
{
	const char *gtin13 = identifier_gtin13(gtin);
	enum kind kind = identifier_kind(gtin13);
	char digits[GTIN_SIZE];

	if (!kind)
		return;
	memcpy(digits, gtin13, 12);
	identifier_add_check_digit(digits);
	if (kind == KIND_BOOK)
		describe_isbn(ranges, digits, event);
	else if (kind == KIND_MUSIC)
		describe_ismn(digits, event);
	else
		describe_issn(digits, event);
}
