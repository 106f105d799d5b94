/* SPDX-License-Identifier: MIT */
/* What a function that reports the faults of files keeps of one load. */
#ifndef HOST_COMMON_PROBLEMS_H
#define HOST_COMMON_PROBLEMS_H

/* Starts zeroed. */
struct problems {
	unsigned long count;
	/* The last one, for the client that asked for the load. */
	char last[1024];
};

#endif
