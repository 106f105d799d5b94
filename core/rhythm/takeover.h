/* SPDX-License-Identifier: MIT */
/* The day on which the next issue takes over, which is seldom the first of its period. */
#ifndef CORE_RHYTHM_TAKEOVER_H
#define CORE_RHYTHM_TAKEOVER_H

#include "verdict.h"

/* A title's `off_sale_days`, from the starts that the @verdict has left in its @sales. */
int takeover_days(const struct verdict *verdict, const struct sales *sales);

#endif
