/* SPDX-License-Identifier: MIT */
/* What became of the rows of a till's sales, in the current language. */
#ifndef DESK_REPORTS_SALES_ACCOUNT_H
#define DESK_REPORTS_SALES_ACCOUNT_H

#include "takings.h"

/*
 * Adds `sales_from` and `sales_to`, the sentence `account`, the `statuses` with their meanings, and
 * a list of `warnings`.
 */
void sales_account_add(const struct takings *takings, struct pubscan_event *event);

#endif
