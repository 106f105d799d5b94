/* SPDX-License-Identifier: MIT */
/* A library's issues: all that ever came in, as the title list now reads them, and their gaps. */
#ifndef DESK_SERIALS_HOLDINGS_H
#define DESK_SERIALS_HOLDINGS_H

#include "desk/store/tally.h"
#include "desk/rules/judge.h"

#define HOLDINGS_REMARK_SIZE 500

/**
 * struct missing_issue - one gap
 * @event: has its title, its issue and its barcode, as a scan would
 * @title: as in the table `dismissed`
 * @overdue: the day on which its grace is over
 * @weekday_end: for a daily, what the table `dismissed` has if its weekday has ended; or ""
 * @is_dismissed: by its name, and @is_off by its weekday. An ended title has no gaps at all
 */
struct missing_issue {
	const struct pubscan_event *event;
	int64_t title;
	int overdue;
	char weekday_end[24];
	bool is_dismissed, is_off;
};

/*
 * Gives @visit the gaps up to the day @horizon, of the title of @gtin or with "" of all. Returns
 * how many titles have had an issue, and adds to *@undated the scans that the list cannot date.
 */
int holdings_visit_gaps(struct tally *tally, const struct pubscan_options *options,
			const char *gtin, int horizon, int64_t *undated,
			int (*visit)(void *data, const struct missing_issue *issue), void *data);

/* Returns whether the @copy that was just counted is a second one, or comes after a gap. */
int holdings_remark(struct tally *tally, const struct pubscan_options *options,
		    const struct copy *copy, char remark[HOLDINGS_REMARK_SIZE]);

#endif
