/* SPDX-License-Identifier: MIT */
/* Words of several languages, compared whatever their case, accents, spaces and punctuation. */
#ifndef CORE_COMMON_WORDS_H
#define CORE_COMMON_WORDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "buffer.h"

#define WORDS_KEY_SIZE 96

/*
 * Keeps the letters, digits, / and % of the @len bytes at @text, in lower case and with no accents.
 * False if none or too many are left.
 */
bool words_key(const char *text, size_t len, char key[WORDS_KEY_SIZE]);

/* Whether two names differ only in those. */
bool words_same(const char *one, const char *other);

/* Adds @name to the @known ones, each with a NUL. Returns whether it is new, or -ENOMEM. */
int words_learn(struct buffer *known, const char *name);

/* A number that such names share. */
uint64_t words_hash(const char *text);

/* Whether @text starts with the whole @words. */
bool words_lead(const char *text, const char *words);

/* How many bytes the longest of @spellings takes that @text starts with, as whole words; or 0. */
size_t words_span(const char *text, const char *spellings);

/* Whether one of @spellings stands in @text as whole words. */
bool words_mention(const char *text, const char *spellings);

/* Which of @spellings, which have a | between them, has the @key: counted from 1, or 0 for none. */
int words_find(const char *key, const char *spellings);

/* How many bytes at the start of @key the longest of @spellings takes; 0 if none stands there. */
size_t words_prefix(const char *key, const char *spellings);

#endif
