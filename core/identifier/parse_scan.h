/* SPDX-License-Identifier: MIT */
/* What a scanner's data is, going by its AIM id and by its length. */
#ifndef CORE_IDENTIFIER_PARSE_SCAN_H
#define CORE_IDENTIFIER_PARSE_SCAN_H

#include "possible_codes.h"

/* False if the scan's code or add-on is malformed. */
bool parse_scan(struct possible_codes *possible, const struct pubscan_scan *scan);

#endif
