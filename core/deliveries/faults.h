/* SPDX-License-Identifier: MIT */
/* Holding a load's faults back, so that those of the latest notes are reported first. */
#ifndef CORE_DELIVERIES_FAULTS_H
#define CORE_DELIVERIES_FAULTS_H

#include "core/common/buffer.h"
#include "core/common/problem.h"

/* Starts zeroed, but for where they go in the end. @dated: how many have been given a day. */
struct faults {
	pubscan_problem_fn report;
	void *data;
	const char *(*translate)(const char *text);
	struct buffer held, texts;
	size_t dated;
};

struct reporter faults_reporter(struct faults *faults, const char *path);

/* Says which @day those are about that have come since the last call. */
void faults_date(struct faults *faults, int day);

/* Reports them all, and frees them. */
void faults_release(struct faults *faults);

#endif
