/* SPDX-License-Identifier: MIT */
/* Writing into a tally what the lists say of its open copies, and of the deliveries. */
#ifndef DESK_AFRESH_H
#define DESK_AFRESH_H

#include "desk/store/tally.h"
#include "desk/rules/judge.h"

/* Makes sure that the tally has the delivery that @judgement found for @copy, and its family. */
int afresh_store_family(struct tally *tally, const struct pubscan_options *options,
			const struct copy *copy, const struct judgement *judgement);

/* Asked now and then. If it is true, the work is undone, with the result -EINTR. */
struct interruption {
	bool (*is_due)(void *data);
	void *data;
};

enum afresh_scope {
	/*
	 * A copy that an older pubscan dated stays as it is unless it now has a delivery, since the
	 * day of its scan is not known for sure.
	 */
	AFRESH_USUAL,
	AFRESH_ALL_COPIES,
	/* As usual, but the tally also gets the deliveries that are long over. */
	AFRESH_ALL_ISSUES,
};

/*
 * Judges each open copy of both sides by the day of its scan, and returns how many changed. What a
 * list once said stays if @options lack that list altogether, which an empty folder is not.
 * @interruption may be NULL.
 */
int afresh_judge_all(struct tally *tally, const struct pubscan_options *options,
		     enum afresh_scope scope, const struct interruption *interruption);

#endif
