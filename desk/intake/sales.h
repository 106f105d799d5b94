/* SPDX-License-Identifier: MIT */
/* Opening a till's sales by what the shop has said of them, now or before. */
#ifndef DESK_INTAKE_SALES_H
#define DESK_INTAKE_SALES_H

#include "core/history/till_roll.h"
#include "way.h"

/**
 * struct sales - starts zeroed, but for what its @way needs
 * @earlier: the answer for the last file with this header, or NULL
 * @memory_error: why the answers could not be read, or 0
 */
struct sales {
	struct way way;

	struct table table;
	const struct answer *earlier;
	int fd, memory_error;
	char statuses[1024];
};

/* Leaves @fd open. Errors are reported. Close @sales even on failure. */
int sales_open(struct sales *sales, int fd);
void sales_close(struct sales *sales);

/* Does nothing unless something new has been told. Reports nothing. */
int sales_remember(struct sales *sales);

#endif
