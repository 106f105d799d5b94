/* SPDX-License-Identifier: MIT */
/* A library's issues: all that ever came in, as the title list now reads them, and their gaps. */
#ifndef DESK_HOLDINGS_H
#define DESK_HOLDINGS_H

#include "desk/store/tally.h"
#include "judge.h"

#define HOLDINGS_REMARK_SIZE 500

/**
 * struct missing_issue - one gap
 * @event: has its title, its issue and its barcode, as a scan would
 * @title: as in the table `dismissed`
 * @overdue: the day on which its grace is over
 * @is_dismissed: by its name, and not because its title has ended
 */
struct missing_issue {
	const struct pubscan_event *event;
	int64_t title;
	int overdue;
	bool is_dismissed;
};

/*
 * Gives @visit the gaps up to the day @horizon, of the title of @gtin or with "" of all. Returns
 * how many titles have had an issue.
 */
int holdings_visit_gaps(struct tally *tally, const struct pubscan_options *options,
			const char *gtin, int horizon,
			int (*visit)(void *data, const struct missing_issue *issue), void *data);

/* Returns whether the @copy that was just counted is a second one, or comes after a gap. */
int holdings_remark(struct tally *tally, const struct pubscan_options *options,
		    const struct copy *copy, char remark[HOLDINGS_REMARK_SIZE]);

#endif
