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
 * struct arrival - a delivery line, and what is known of its coming in
 * @consignment: its index. A line that @is_gone from the notes has its supplier's, or its issue's
 * @day: its first on sale, or 0 if no note has that
 * @invoiced: or -1 if that is unknown
 * @credited: what credit notes take off that. @own_credit is from those that have its day
 * @copies: how many have come, where that was counted; @copies_then by the last claim
 * @guessed_copies: how many of them are its only by their day
 * @claimed: with @told_extra, what the claims so far come to
 * @told_late: how many they have said came after all, which @claimed is less
 * @invoiced_then: with @credited_then, as in the last claim's struct balance
 * @counted_on: with @counted_until, the days of its open scans, or 0 if it has none
 * @may_be_counted: a line that has gone, and that it may be, has been counted or claimed
 * @is_guessed: a copy that it has or lacks may as well be another supplier's
 * @is_mixed: or of another day's delivery
 * @may_have_late: a copy that it has may as well be a late one of an earlier line
 */
struct arrival {
	int64_t id;
	int consignment, day;
	int64_t invoiced, own_credit, credited;
	int64_t copies, copies_then, guessed_copies, claimed, told_extra, told_late;
	int64_t invoiced_then, credited_then;
	int counted_on, counted_until;
	bool is_gone, may_be_counted, is_guessed, is_mixed, may_have_late;
};

/**
 * struct consignment - what one supplier delivered of one issue
 * @issue: the same number for all suppliers of the issue
 * @due_from: 0 for at once, or DAY_NEVER
 * @old_after: after that day, a copy is more likely of an issue whose note has not come
 * @delivered: or -1 if that is unknown. It is less what credit notes have @taken_off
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
	int64_t delivered, taken_off;

	int64_t sent, due, apart_today;
	int counted_on;
	bool is_done, none_left;
};

/**
 * struct sent_copies - copies that a note has had for credit
 * @issue_day: one on which their issue was on sale
 * @has_successor: a later issue was known when they were sent, so they are not of that
 * @copies: 0 says that none is left. share_out() uses it up
 * @line: the one that they name, or NULL. Only then do the days count
 */
struct sent_copies {
	const char *supplier;
	int day, issue_day;
	int64_t copies;
	bool has_successor;
	const struct arrival *line;
};

/* How firmly copies are their line's. The numbers are stored in tallies. */
enum hold {
	/* Only by their day. */
	HOLD_NONE,
	/* The clerk has picked the issue. */
	HOLD_ISSUE,
	HOLD_LINE,
	/* They have to stay where they are, but were only guessed to be that supplier's. */
	HOLD_GUESSED_LINE,
};

/**
 * struct scanned_copies - a pile of scans that no note has had
 * @issue: the one that a till would take it for
 * @picked: a day on which the issue was on sale that the clerk has picked
 * @shelved: how many of the @copies went back on the shelf
 * @agreed: they are credited even if early or late
 * @apart: the status of those that no delivery is due for, or NULL if that follows from the dates
 * @is_final: they have that status in any case
 * @line: the one that they name, or NULL
 */
struct scanned_copies {
	int day, issue, picked;
	bool agreed, is_final;
	int64_t copies, shelved;
	const char *apart;
	struct arrival *line;
	enum hold hold;
};

/**
 * struct sharing - all that is known of one barcode
 * @consignments: at least one. The oldest issue is first, and in each the nearest deadline
 * @sent: by their day, as are @scans
 * @take: gets each part of a scan, and the index of its consignment or of its arrival. May be NULL
 * @arrivals: by their day, and then those that have gone
 */
struct sharing {
	struct consignment *consignments;
	size_t n_consignments;
	struct sent_copies *sent;
	size_t n_sent;
	const struct scanned_copies *scans;
	size_t n_scans;
	bool has_addon;
	void (*take)(void *data, size_t scan, size_t index, const char *status, int64_t copies);
	void *data;
	struct arrival *arrivals;
	size_t n_arrivals;
};

#define FOR_EACH(each, sharing)                                  \
	for (struct consignment *each = (sharing)->consignments; \
	     each < (sharing)->consignments + (sharing)->n_consignments; each++)

/* Those that the notes still have. */
#define FOR_EACH_ARRIVAL(each, sharing)                  \
	for (struct arrival *each = (sharing)->arrivals; \
	     each < (sharing)->arrivals + (sharing)->n_arrivals && !each->is_gone; each++)

void share_out(const struct sharing *sharing);

/* The consignment that copies which name no line can only have been of, or NULL. */
struct consignment *share_find_sent(const struct sharing *sharing, const struct sent_copies *sent);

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
