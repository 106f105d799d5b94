// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "symbol.h"

/* The ways that digits with no separator divide, the likeliest first. */
static const struct {
	u8 code_len;
	u8 addon_len;
	bool needs_ean;
} shapes[] = {
	{ 13, 0, false }, { 13, 2, false }, { 13, 5, false }, { 12, 0, false },
	{ 12, 2, true },  { 12, 5, false }, { 8, 0, false },  { 8, 2, true },
};

size_t pubscan_symbol_digits(const u8 *data, size_t len)
{
	size_t n = 0;

	while (n < len && data[n] >= '0' && data[n] <= '9')
		n++;
	return n;
}

char pubscan_symbol_check_digit(const u8 *digits, size_t len)
{
	unsigned int sum = 0;

	for (size_t i = 0; i < len; i++)
		sum += (digits[len - 1 - i] - '0') * (i % 2 ? 1 : 3);
	return (char)('0' + (10 - sum % 10) % 10);
}

bool pubscan_symbol_expand_upce(const u8 *upce, u8 *upca)
{
	/* By the sixth data digit: which UPC-E digit each UPC-A digit is, or '-' for a zero. */
	static const char places[][12] = { "0126----345", "0123-----45", "01234-----5",
					   "012345----6" };
	size_t form = upce[6] <= '2' ? 0 : upce[6] <= '4' ? upce[6] - '2' : 3;
	const char *from = places[form];

	/* A number that an earlier form could hold is never printed in a later one. */
	if (upce[0] > '1' || (form && upce[2 + form] < (form == 1 ? '3' : '1')))
		return false;
	for (size_t i = 0; i < 11; i++)
		upca[i] = from[i] == '-' ? '0' : upce[from[i] - '0'];
	upca[11] = upce[7];
	return pubscan_symbol_check_digit(upca, 11) == (char)upca[11];
}

static bool symbol_is_letter(u8 c)
{
	return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

bool pubscan_symbol_has_aim(const u8 *data, size_t len)
{
	return len >= PUBSCAN_AIM_LEN && data[0] == ']' && symbol_is_letter(data[1]) &&
	       (symbol_is_letter(data[2]) || pubscan_symbol_digits(data + 2, 1));
}

bool pubscan_symbol_is_addon(const u8 *data, size_t len)
{
	return (len == 2 || len == 5) && pubscan_symbol_digits(data, len) == len;
}

static size_t symbol_separator_len(const u8 *data, size_t len)
{
	if (data[0] == ' ' || data[0] == '+')
		return 1;
	return pubscan_symbol_has_aim(data, len) && (data[1] | 0x20) == 'e' ? PUBSCAN_AIM_LEN : 0;
}

static bool symbol_set_split(const u8 *data, size_t code_len, size_t addon_len,
			     struct pubscan_symbol *symbol)
{
	u8 upca[12];

	symbol->code_len = code_len;
	symbol->addon_len = addon_len;
	symbol->valid =
		pubscan_symbol_check_digit(data, code_len - 1) == (char)data[code_len - 1] ||
		(code_len == 8 && pubscan_symbol_expand_upce(data, upca));
	return true;
}

bool pubscan_symbol_split(const u8 *data, size_t len, bool ean, struct pubscan_symbol *symbol)
{
	size_t digits = pubscan_symbol_digits(data, len);

	if (digits < len) {
		size_t addon = digits + symbol_separator_len(data + digits, len - digits);

		return (digits == 8 || digits == 12 || digits == 13) &&
		       pubscan_symbol_is_addon(data + addon, len - addon) &&
		       symbol_set_split(data, digits, len - addon, symbol);
	}
	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++)
		if (len == (size_t)shapes[i].code_len + shapes[i].addon_len &&
		    (ean || !shapes[i].needs_ean))
			return symbol_set_split(data, shapes[i].code_len, shapes[i].addon_len,
						symbol);
	return false;
}
