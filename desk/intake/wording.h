/* SPDX-License-Identifier: MIT */
/* The words of a heading that stay the same from week to week, by which it is known again. */
#ifndef DESK_INTAKE_WORDING_H
#define DESK_INTAKE_WORDING_H

#include <stdbool.h>

#define WORDING_SIZE 512

/* Starts a @wording, which is then not "" even if it has no words. */
void wording_start(char wording[WORDING_SIZE]);

/* Adds those of a @text, with no numbers, months or weekdays. */
void wording_add(char wording[WORDING_SIZE], const char *text);

/* Takes the words of @known out of a @wording, and those that name a kind of note. */
void wording_take_out(char wording[WORDING_SIZE], const char *known);

bool wording_is_empty(const char *wording);

/* Whether two differ only in the words that name a kind of note. */
bool wording_is_alike(const char *one, const char *other);

#endif
