/* SPDX-License-Identifier: MIT */
/*
 * A server of release 0.1 went on from a closed returns.tally to returns-2.tally, and so on. Such a
 * chain is gathered into one tally, which gets the next number.
 */
#ifndef DESK_LEGACY_CHAIN_H
#define DESK_LEGACY_CHAIN_H

#include <limits.h>

#include "desk/store/tally.h"

/* Writes the path of the last file in the chain that starts at @first, which may be @first. */
void chain_find_last(const char *first, char path[PATH_MAX]);

/*
 * The same, but if that file is closed or lacks what the others have, they are gathered first. They
 * stay as they are, and the new file appears whole or not at all. Fills @error on failure.
 */
int chain_gather(const char *first, char path[PATH_MAX], char error[SQL_ERROR_SIZE]);

#endif
