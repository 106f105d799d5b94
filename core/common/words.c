// SPDX-License-Identifier: MIT
#include "words.h"

#include "key_map.h"
#include "text.h"

/* The plain letters of U+00C0 to U+017F, and of Vietnamese from U+1EA0. */
static const char latin[] = "aaaaaaaceeeeiiiidnoooooxouuuuy_saaaaaaaceeeeiiiidnooooo_ouuuuy_y"
			    "aaaaaaccccccccddddeeeeeeeeeegggggggghh__iiiiiiiiiiiijjkk_lllllll"
			    "lllnnnnnn___oooooooorrrrrrsssssssstttt__uuuuuuuuuuuuwwyyyzzzzzzs";
static const char vietnamese[] = "aaaaaaaaaaaaaaaaaaaaaaaaeeeeeeeeeeeeeeeeiiiioooooooooooooooooooo"
				 "oooouuuuuuuuuuuuuuyyyyyyyy";

static uint32_t plain_cyrillic(uint32_t c)
{
	if (c < 0x410)
		c += 0x50;
	else if (c < 0x430)
		c += 0x20;
	/* Some programs store й and ї as и and і with a mark, which is dropped. */
	return c == 0x439 ? 0x438 : c == 0x457 ? 0x456 : c;
}

/* 0 for a character that does not count. */
static uint32_t plain_character(uint32_t c)
{
	if (c >= 0xc0 && c < 0xc0 + sizeof(latin) - 1)
		c = (u8)latin[c - 0xc0];
	else if (c >= 0x1ea0 && c < 0x1ea0 + sizeof(vietnamese) - 1)
		c = (u8)vietnamese[c - 0x1ea0];
	else if (c == 0x1a0 || c == 0x1a1)
		c = 'o';
	else if (c == 0x1af || c == 0x1b0)
		c = 'u';
	else if (c >= 0x400 && c < 0x460)
		return plain_cyrillic(c);
	else if (c >= 0x80)
		c = text_fold(c);
	if (c >= 'A' && c <= 'Z')
		return c - 'A' + 'a';
	if (c < 0x80)
		return (c >= 'a' && c <= 'z') || text_is_digit(c) || c == '/' || c == '%' ? c : 0;
	/* Signs, combining marks, apostrophes and general punctuation. */
	return c < 0xc0 || (c >= 0x2b0 && c < 0x370) || (c >= 0x2000 && c < 0x2070) ? 0 : c;
}

/* Writes the next character that counts, in one or two bytes. Returns how many; 0 at the end. */
static size_t take_character(const char **text, const char *end, char bytes[2])
{
	while (*text < end) {
		uint32_t c = plain_character(text_next(text, end));

		if (c >= 0x800)
			c = '?';
		if (c >= 0x80) {
			bytes[0] = (char)(0xc0 | c >> 6);
			bytes[1] = (char)(0x80 | (c & 0x3f));
			return 2;
		}
		bytes[0] = (char)c;
		if (c)
			return 1;
	}
	return 0;
}

bool words_key(const char *text, size_t len, char key[WORDS_KEY_SIZE])
{
	const char *end = text + len;
	size_t at = 0, taken = 1;

	for (; taken && at < WORDS_KEY_SIZE - 2; at += taken)
		taken = take_character(&text, end, key + at);
	key[at] = '\0';
	return at && !taken;
}

/* Moves *@spellings on to the next. Returns how much of @key this one is the start of, or 0. */
static size_t match_spelling(const char *key, const char **spellings)
{
	const char *text = *spellings, *end = strchrnul(text, '|');
	size_t at = 0, len;
	char bytes[2];

	*spellings = end + (*end != '\0');
	for (; (len = take_character(&text, end, bytes)); at += len)
		if (key[at] != bytes[0] || (len == 2 && key[at + 1] != bytes[1]))
			return 0;
	return at;
}

int words_find(const char *key, const char *spellings)
{
	for (int place = 1; *spellings; place++) {
		size_t len = match_spelling(key, &spellings);

		if (len && !key[len])
			return place;
	}
	return 0;
}

size_t words_prefix(const char *key, const char *spellings)
{
	size_t longest = 0;

	while (*spellings) {
		size_t len = match_spelling(key, &spellings);

		longest = len > longest ? len : longest;
	}
	return longest;
}

/* The next character that counts, or 0 at the end. */
static uint32_t next_plain(const char **text, const char *end)
{
	uint32_t c = 0;

	while (!c && *text < end)
		c = plain_character(text_next(text, end));
	return c;
}

bool words_same(const char *one, const char *other)
{
	const char *one_end = strchr(one, '\0'), *other_end = strchr(other, '\0');
	uint32_t c;

	do {
		c = next_plain(&one, one_end);
		if (c != next_plain(&other, other_end))
			return false;
	} while (c);
	return true;
}

/* Whether the character at @text is a letter, and so goes on with a word. */
static bool is_letter_at(const char *text, const char *end)
{
	return text < end && plain_character(text_next(&text, end)) >= 'a';
}

/* Where those @words end in @text; NULL unless it starts with them, whole. */
static const char *skip_words(const char *text, const char *end, const char *words,
			      const char *words_end)
{
	uint32_t c = next_plain(&words, words_end);

	if (!c)
		return NULL;
	for (; c; c = next_plain(&words, words_end))
		if (c != next_plain(&text, end))
			return NULL;
	return is_letter_at(text, end) ? NULL : text;
}

static size_t longest_span(const char *text, const char *end, const char *spellings)
{
	const char *longest = text;

	for (const char *stop; *spellings; spellings = stop + (*stop == '|')) {
		const char *after;

		stop = strchrnul(spellings, '|');
		after = skip_words(text, end, spellings, stop);
		longest = after && after > longest ? after : longest;
	}
	return longest - text;
}

size_t words_span(const char *text, const char *spellings)
{
	return longest_span(text, strchr(text, '\0'), spellings);
}

bool words_mention(const char *text, const char *spellings)
{
	const char *end = strchr(text, '\0');

	for (bool in_word = false; text < end; text_next(&text, end)) {
		if (!in_word && longest_span(text, end, spellings))
			return true;
		in_word = is_letter_at(text, end);
	}
	return false;
}

bool words_lead(const char *text, const char *words)
{
	return skip_words(text, strchr(text, '\0'), words, strchr(words, '\0'));
}

uint64_t words_hash(const char *text)
{
	const char *end = strchr(text, '\0');
	uint64_t hash = KEY_HASH_START;

	for (uint32_t c; (c = next_plain(&text, end));)
		hash = key_hash(hash, &c, sizeof(c));
	return hash;
}

int words_learn(struct buffer *known, const char *name)
{
	for (size_t at = 0; at < known->len; at += strlen(known->bytes + at) + 1)
		if (words_same(known->bytes + at, name))
			return 0;
	return buffer_append_text(known, name) ?: 1;
}
