// SPDX-License-Identifier: MIT
#include "text.h"

uint32_t text_next(const char **text, const char *end)
{
	static const uint32_t least[] = { 0, 0x80, 0x800, 0x10000 };
	uint32_t c = (u8)(*text)[0];
	const char *rest = ++*text;
	int more;

	if (c < 0x80)
		return c;
	more = c >= 0xf0 ? 3 : c >= 0xe0 ? 2 : 1;
	if (c < 0xc0 || c > 0xf4 || end - rest < more)
		return TEXT_MALFORMED;
	c &= 0x3fU >> more;
	for (int i = 0; i < more; i++) {
		if ((rest[i] & 0xc0) != 0x80)
			return TEXT_MALFORMED;
		c = c << 6 | (rest[i] & 0x3f);
	}
	if (c < least[more] || c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff))
		return TEXT_MALFORMED;
	*text += more;
	return c;
}

bool text_is_space(uint32_t c)
{
	if (c < 0x80)
		return c == ' ' || (c >= '\t' && c <= '\r');
	return c == 0x85 || c == 0xa0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200a) ||
	       c == 0x2028 || c == 0x2029 || c == 0x202f || c == 0x205f || c == 0x3000;
}

bool text_is_invisible(uint32_t c)
{
	return (c >= 0x200b && c <= 0x200f) || (c >= 0x202a && c <= 0x202e) || c == 0x061c ||
	       c == 0x2060 || (c >= 0x2066 && c <= 0x2069) || c == 0xfeff;
}

bool text_is_control(uint32_t c)
{
	return c < ' ' || (c >= 0x7f && c <= 0x9f) || (c >= 0x2028 && c <= 0x202e) ||
	       (c >= 0x2066 && c <= 0x2069);
}

static bool is_dash(uint32_t c)
{
	/* Unicode's dashes, and the look-alikes that word processors and input methods type. */
	static const uint32_t others[] = { 0x00ad, 0x058a, 0x05be, 0x1400, 0x1806, 0x2043, 0x2053,
					   0x207b, 0x208b, 0x2212, 0x2e17, 0x2e1a, 0x2e3a, 0x2e3b,
					   0x2e40, 0x2e5d, 0x301c, 0x3030, 0x30a0, 0x30fc, 0xfe31,
					   0xfe32, 0xfe58, 0xfe63, 0xff70, 0x10ead };

	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		if (c == others[i])
			return true;
	return c >= 0x2010 && c <= 0x2015;
}

uint32_t text_fold(uint32_t c)
{
	if (c >= 0xff01 && c <= 0xff5e)
		c -= 0xff01 - '!';
	if (c >= 'a' && c <= 'z')
		return c - 'a' + 'A';
	if (text_is_space(c))
		return ' ';
	return c >= 0x80 && is_dash(c) ? '-' : c;
}

bool text_word(const char *text, char word[TEXT_WORD_SIZE])
{
	const char *end = text + strlen(text);
	size_t len = 0;

	while (text < end) {
		uint32_t c = text_fold(text_next(&text, end));

		if (c == ' ' || c == '-' || c == '_' || c == '.' || text_is_invisible(c))
			continue;
		if (c >= 0x80 || len == TEXT_WORD_SIZE - 1)
			return false;
		word[len++] = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
	}
	word[len] = '\0';
	return len > 0;
}

bool text_word_in(const char *word, const char *spellings)
{
	const char *at = word;

	for (;; spellings++) {
		if (*spellings == ' ' || !*spellings) {
			if (at && !*at)
				return true;
			if (!*spellings)
				return false;
			at = word;
		} else if (at && *spellings != '-' && *spellings != '_') {
			at = *at == *spellings ? at + 1 : NULL;
		}
	}
}

bool text_integer(const char *text, int min, int max, int *value)
{
	const char *end = text + strlen(text), *after_sign = text;
	uint32_t sign = *text ? text_fold(text_next(&after_sign, end)) : 0;
	size_t len;
	int number;

	if (sign == '-' || sign == '+')
		text = after_sign;
	len = text_digits(text, end - text);
	if (!len || len > 9)
		return false;
	number = (int)text_number(text, len) * (sign == '-' ? -1 : 1);
	text += len;
	/* Three zeros would be thousands. */
	if ((*text == '.' || *text == ',') && end - text <= 3)
		text += 1 + strspn(text + 1, "0");
	if (*text || number < min || number > max)
		return false;
	*value = number;
	return true;
}
