/* SPDX-License-Identifier: MIT */
/* Finding an ISBN in the ranges. */
#ifndef CORE_IDENTIFIER_RANGES_H
#define CORE_IDENTIFIER_RANGES_H

#include "ranges_table.h"

/* From the first 12 digits of an ISBN-13. */
uint32_t ranges_key(const char *digits);

/* These take NULL for the built-in table, and give NULL for an ISBN outside it. */
const struct range *ranges_find(const struct pubscan_ranges *ranges, const char *digits);
const char *ranges_group_name(const struct pubscan_ranges *ranges, const char *digits);

#endif
