/* SPDX-License-Identifier: MIT */
/*
 * Sharing the copies that come in with one barcode out among its deliveries, and what each is then
 * short of. These are pure functions.
 *
 * A copy is of the issue whose first day on sale is nearest. That issue's suppliers are filled up
 * one after another, unless the clerk has picked one.
 */
#ifndef DESK_RULES_SHARE_IN_H
#define DESK_RULES_SHARE_IN_H

#include "share.h"

/* A delivery is waited for from so many days before its day on sale, until so many after. */
#define COMES_EARLY_DAYS 2
#define COMES_LATE_DAYS 6

/* Adds the scans to each consignment's arrival. */
int share_in(const struct sharing *sharing);

/* The first supplier of the issue that @scan is of. */
struct consignment *share_in_issue(const struct sharing *sharing,
				   const struct scanned_copies *scan);

/* The consignment that a row of the table `arrived` is about, or NULL. */
struct consignment *share_in_find(const struct sharing *sharing, int day, const char *supplier);

/* Whether it is waited for on any day from @first to @last. */
bool share_in_is_expected(const struct consignment *each, int first, int last);

/**
 * struct balance - of a consignment that was checked
 * @invoiced: by its notes, but for credit notes that answer its claims; or -1 if that is unknown
 * @shortfall: how many are short and not claimed. Negative for those that came after their claim
 * @extra: how many too many have come, that no claim has told of
 * @delivered: what returns go by: @invoiced less what is claimed and has still not come
 */
struct balance {
	int64_t invoiced, shortfall, extra, delivered;
};

struct balance share_in_balance(const struct consignment *each);

/* What is unsettled about the shortfall of a consignment that has one, in English; or NULL. */
const char *share_in_doubt(const struct sharing *sharing, const struct consignment *each);

#endif
