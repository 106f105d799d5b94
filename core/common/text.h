/* SPDX-License-Identifier: MIT */
/* UTF-8, digits and words, whatever the locale. */
#ifndef CORE_COMMON_TEXT_H
#define CORE_COMMON_TEXT_H

#include <stdint.h>
#include <string.h>

#include "core/stream/symbol.h"

#define TEXT_MALFORMED 0xffffffffU
#define TEXT_REPLACEMENT "\xef\xbf\xbd"
#define TEXT_WORD_SIZE 32

/* Marks a text that is translated where it is shown. */
#define N_(text) text
/* The same for one that has another meaning elsewhere. */
#define NC_(context, text) context "\004" text

/* Takes one character off *@text, which is before @end, or one byte as TEXT_MALFORMED. */
uint32_t text_next(const char **text, const char *end);

/* Spaces and line breaks of any script. */
bool text_is_space(uint32_t c);

/* Marks with no width, which copying from a web page brings along. */
bool text_is_invisible(uint32_t c);

/* Whether a terminal would act on the character @c, or reorder the line for it. */
bool text_is_control(uint32_t c);

/* Any space as ' ', any dash as '-', full-width forms as ASCII, and a-z as A-Z. */
uint32_t text_fold(uint32_t c);

/* Folds @text and drops spaces and punctuation, so that spellings of a word compare equal. */
bool text_word(const char *text, char word[TEXT_WORD_SIZE]);

/* Whether @word, from text_word(), is one of the space-separated @spellings. */
bool text_word_in(const char *word, const char *spellings);

/* Reads a whole number from @min to @max, which a spreadsheet may have written as 5.0. */
bool text_integer(const char *text, int min, int max, int *value);

static inline bool text_is_digit(uint32_t c)
{
	return c >= '0' && c <= '9';
}

static inline size_t text_digits(const char *text, size_t len)
{
	return pubscan_symbol_digits((const u8 *)text, len);
}

static inline bool text_starts(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

static inline uint64_t text_number(const char *digits, size_t len)
{
	uint64_t number = 0;

	for (size_t i = 0; i < len; i++)
		number = number * 10 + (digits[i] - '0');
	return number;
}

/* Writes the last @len digits of @number, with no NUL. */
static inline void text_put_number(char *digits, size_t len, uint64_t number)
{
	for (; len--; number /= 10)
		digits[len] = (char)('0' + number % 10);
}

/* Copies @len bytes and adds a NUL. Returns where that is. */
static inline char *text_copy(char *to, const char *from, size_t len)
{
	memcpy(to, from, len);
	to[len] = '\0';
	return to + len;
}

#endif
