/* SPDX-License-Identifier: MIT */
/* A private copy of what a tally has on some days' deliveries, with no single scans and no notes.
 */
#ifndef DESK_STORE_EXCERPT_H
#define DESK_STORE_EXCERPT_H

#include "sql.h"

/* Fills the empty database @copy from the tally at @path. @last may be 0 for no end. */
int excerpt_fill(struct sql *copy, const char *path, int first, int last);

#endif
