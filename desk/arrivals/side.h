/* SPDX-License-Identifier: MIT */
/*
 * Copies that come in. Sending a claim leaves them open, so that a later copy or a correction shows
 * as the difference, on the next one.
 */
#ifndef DESK_ARRIVALS_SIDE_H
#define DESK_ARRIVALS_SIDE_H

#include "desk/store/side.h"

extern const struct side arrivals_side;

#endif
