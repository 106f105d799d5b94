/* SPDX-License-Identifier: MIT */
/* Bringing what a tally says of its copies and deliveries into line with the lists. */
#ifndef DESK_AFRESH_H
#define DESK_AFRESH_H

#include "desk/store/tally.h"
#include "judge.h"

/* Stores every supplier's delivery of the issue that @delivery is of. @event is for scratch. */
int afresh_store_issue(struct tally *tally, const struct pubscan_options *options,
		       const struct delivery *delivery, struct pubscan_event *event);

/* Asked now and then. If it is true, the work is undone, with the result -EINTR. */
struct interruption {
	bool (*is_due)(void *data);
	void *data;
};

/*
 * Judges each copy by the day of its scan, and returns how many changed. What a list once said
 * stays if @options lack that list altogether. With @keep_old, a copy that an older pubscan dated
 * stays as it is unless it now has a delivery, since the day of its scan is not known for sure.
 * @interruption may be NULL.
 */
int afresh_judge_all(struct tally *tally, const struct pubscan_options *options, bool keep_old,
		     const struct interruption *interruption);

#endif
