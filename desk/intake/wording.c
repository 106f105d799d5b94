// SPDX-License-Identifier: MIT
#include "wording.h"

#include <stdio.h>

#include "core/common/date_text.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "core/deliveries/heading.h"

/* A wording is this, and then each word with a space after it. */
#define START ": "
/* Fewer letters beside a digit are part of a number, as in DL2026 or 7th. */
#define NAME_MIN 4

static bool is_in_word(char c)
{
	return (u8)c >= 0x80 || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

static bool has_word(const char *wording, const char *word)
{
	char spaced[WORDS_KEY_SIZE + 2];

	snprintf(spaced, sizeof(spaced), " %s ", word);
	return strstr(wording, spaced);
}

static void append(char wording[WORDING_SIZE], const char *word)
{
	size_t len = strlen(wording);

	if (!has_word(wording, word) && len + strlen(word) + 1 < WORDING_SIZE)
		stpcpy(stpcpy(wording + len, word), " ");
}

static bool names_a_day(const char *word, size_t len)
{
	char date[WORDS_KEY_SIZE + 16];

	snprintf(date, sizeof(date), "%.*s", (int)len, word);
	if (len > 2 && date_text_weekday(date))
		return true;
	snprintf(date, sizeof(date), "1 %.*s 2000", (int)len, word);
	return len > 2 && date_text_day(date);
}

void wording_start(char wording[WORDING_SIZE])
{
	memcpy(wording, START, sizeof(START));
}

void wording_add(char wording[WORDING_SIZE], const char *text)
{
	for (const char *word = text, *end; *word; word = end + (*end != '\0')) {
		char key[WORDS_KEY_SIZE];
		bool is_in_number;

		for (end = word; is_in_word(*end);)
			end++;
		is_in_number = end - word < NAME_MIN &&
			       (text_is_digit(*end) || (word > text && text_is_digit(word[-1])));
		if (!is_in_number && words_key(word, end - word, key) &&
		    !names_a_day(word, end - word))
			append(wording, key);
	}
}

void wording_take_out(char wording[WORDING_SIZE], const char *known)
{
	char copy[WORDING_SIZE], *rest = copy;

	snprintf(copy, sizeof(copy), "%s", wording);
	wording_start(wording);
	strsep(&rest, " ");
	for (const char *word; (word = strsep(&rest, " "));)
		if (*word && strlen(word) < WORDS_KEY_SIZE && !has_word(known, word) &&
		    !heading_is_kind_word(word))
			append(wording, word);
}

bool wording_is_empty(const char *wording)
{
	return strcmp(wording, START) == 0;
}

static bool is_within(const char *wording, const char *other)
{
	char rest[WORDING_SIZE];

	snprintf(rest, sizeof(rest), "%s", wording);
	wording_take_out(rest, other);
	return wording_is_empty(rest);
}

bool wording_is_alike(const char *one, const char *other)
{
	return is_within(one, other) && is_within(other, one);
}
