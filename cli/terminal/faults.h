/* SPDX-License-Identifier: MIT */
/* The faults that a checking command finds, for people or as JSON lines. */
#ifndef CLI_TERMINAL_FAULTS_H
#define CLI_TERMINAL_FAULTS_H

#include "host/common/util.h"

/**
 * struct fault_list - starts with these three
 * @out: for the lines that are for people
 * @remedy: for a fault that brings none
 */
struct fault_list {
	bool json;
	FILE *out;
	const char *remedy;
	unsigned long count;
};

#define FAULT_REMEDY "correct the file or its name"

/* Each is a pubscan_problem_fn for such a list. A note is not counted. */
void fault_list_report(void *data, const char *file, unsigned long line, const char *cause,
		       const char *remedy);
void fault_list_note(void *data, const char *file, unsigned long line, const char *cause,
		     const char *remedy);

#endif
