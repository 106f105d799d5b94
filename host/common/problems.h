/* SPDX-License-Identifier: MIT */
/* What a function that reports the faults of files keeps of one load. */
#ifndef HOST_COMMON_PROBLEMS_H
#define HOST_COMMON_PROBLEMS_H

#include <stdbool.h>

#define PROBLEM_SIZE 1024

/* Starts zeroed. */
struct problems {
	unsigned long count;
	/* For the client that asked for the load: the last, or the last of a whole file. */
	char last[PROBLEM_SIZE];
	bool is_of_file;
	/* A load has failed by that one, so later ones leave it. */
	bool is_final;
};

#endif
