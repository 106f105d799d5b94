/* SPDX-License-Identifier: MIT */
/* The secret that every request must have. */
#ifndef WEB_HTTP_TOKEN_H
#define WEB_HTTP_TOKEN_H

#include <stdbool.h>

#define TOKEN_LEN 32

/* Reads it from its file, which it makes the first time. False, having said why. */
bool token_load(char token[TOKEN_LEN + 1]);

/* Takes the same time wherever they differ. */
bool token_matches(const char *token, const char *given);

#endif
