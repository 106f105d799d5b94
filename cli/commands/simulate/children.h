/* SPDX-License-Identifier: MIT */
/* Starting processes, and leaving none of them or of theirs behind. */
#ifndef CLI_COMMANDS_SIMULATE_CHILDREN_H
#define CLI_COMMANDS_SIMULATE_CHILDREN_H

#include <stdbool.h>
#include <sys/types.h>

/* Makes orphans ours, and returns a descriptor for the signals that matter, or -1. */
int children_prepare(void);

/* A @helper gets no input, no output but its log, and no signal from the terminal. -1 on failure.
 */
pid_t children_start(char *const *argv, bool helper);

void children_end_all(void);

#endif
