/* SPDX-License-Identifier: MIT */
/* Copies that go back for credit. */
#ifndef DESK_RETURNS_SIDE_H
#define DESK_RETURNS_SIDE_H

#include "desk/store/side.h"

extern const struct side returns_side;

#endif
