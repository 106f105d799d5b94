/* SPDX-License-Identifier: MIT */
/*
 * Sharing the copies of one barcode out among its deliveries. These are pure functions.
 *
 * A copy goes to a delivery that is due on the day of its scan and has room, the nearest deadline
 * first. A delivery that was counted before a newer issue was recalled comes last. What is left
 * stays apart, with the issue that a till would take it for. Days are numbers, and 0 if unknown.
 */
#ifndef DESK_RULES_SHARE_H
#define DESK_RULES_SHARE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DAY_NEVER INT32_MAX
/* For how long an issue with no deadline is expected back. */
#define RECALL_DAYS 31

/**
 * struct arrival - what is known of a consignment's coming in
 * @day: its first on sale, or 0 if no note has that; @topped_up is that of its last copies
 * @taken_off: what credit notes have taken off its delivered copies
 * @copies: how many have come, where that was counted; @copies_then by the last claim
 * @claimed: with @told_extra, what the claims so far come to
 * @told_late: how many they have said came after all, which @claimed is less
 * @delivered_then: with @taken_off_then, as the notes were at the first claim
 * @counted_on: with @counted_until, the days of its open scans, or 0 if it has none
 * @is_guessed: a copy that it has or lacks may as well be another supplier's
 * @may_have_late: a copy that it has may as well be a late one of the issue before
 */
struct arrival {
	int day, topped_up;
	int64_t taken_off, copies, copies_then, claimed, told_extra, told_late;
	int64_t delivered_then, taken_off_then;
	int counted_on, counted_until;
	bool is_guessed, may_have_late;
};

/**
 * struct consignment - what one supplier delivered of one issue
 * @issue: the same number for all suppliers of the issue
 * @due_from: 0 for at once, or DAY_NEVER
 * @old_after: after that day, a copy is more likely of an issue whose note has not come
 * @delivered: or -1 if that is unknown
 * @sent: from here on, share_out() adds to the fields: how many copies were credited before
 * @due: how many are now
 * @apart_today: how many of the present day's copies are apart with it
 * @counted_on: the first day on which a copy was due
 * @is_done: a note has had it since its recall, or none is left
 * @none_left: the clerk has said so
 */
struct consignment {
	const char *supplier;
	int issue;
	int first_day, off_sale, due_from, deadline, old_after;
	int64_t delivered;

	int64_t sent, due, apart_today;
	int counted_on;
	bool is_done, none_left;
	struct arrival arrival;
};

/**
 * struct sent_copies - copies that a note has had for credit
 * @issue_day: one on which their issue was on sale
 * @has_successor: a later issue was known when they were sent, so they are not of that
 * @copies: 0 says that none is left. share_out() uses it up
 */
struct sent_copies {
	const char *supplier;
	int day, issue_day;
	int64_t copies;
	bool has_successor;
};

/**
 * struct scanned_copies - one scan that no note has had
 * @issue: the one that a till would take it for
 * @picked: a day on which the issue was on sale that the clerk has picked
 * @shelved: how many of the @copies went back on the shelf
 * @agreed: they are credited even if early or late
 * @apart: the status of those that no delivery is due for, or NULL if that follows from the dates
 * @is_final: they have that status in any case
 * @supplier: the one that the clerk has picked for copies that came in, or NULL
 */
struct scanned_copies {
	int day, issue, picked;
	bool agreed, is_final;
	int64_t copies, shelved;
	const char *apart, *supplier;
};

/**
 * struct sharing - all that is known of one barcode
 * @consignments: at least one. The oldest issue is first, and in each the nearest deadline
 * @sent: by their day, as are @scans
 * @take: gets each part of a scan. It returns 0, or a negative errno to stop. May be NULL
 */
struct sharing {
	struct consignment *consignments;
	size_t n_consignments;
	struct sent_copies *sent;
	size_t n_sent;
	const struct scanned_copies *scans;
	size_t n_scans;
	bool has_addon;
	int (*take)(void *data, size_t scan, size_t consignment, const char *status,
		    int64_t copies);
	void *data;
};

#define FOR_EACH(each, sharing)                                  \
	for (struct consignment *each = (sharing)->consignments; \
	     each < (sharing)->consignments + (sharing)->n_consignments; each++)

int share_out(const struct sharing *sharing);

/* The first supplier of the issue that @scan is of, unless the desk shares it out otherwise. */
struct consignment *share_own_issue(const struct sharing *sharing,
				    const struct scanned_copies *scan);

/* That @supplier's of the same issue as @issue, or else @issue itself, which may be NULL. */
struct consignment *share_supplier_of(const struct sharing *sharing, struct consignment *issue,
				      const char *supplier);

/* The issue_day or @picked for a copy of @consignment that was scanned on @day. */
int share_issue_day(const struct sharing *sharing, const struct consignment *consignment, int day);

/* The first supplier of the latest issue that was on sale by @day, or NULL. */
struct consignment *share_issue_on(const struct sharing *sharing, int day);

/* The last day on which it is expected back, or DAY_NEVER. */
int share_last_day(const struct consignment *consignment);

#endif
