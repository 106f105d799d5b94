/* SPDX-License-Identifier: MIT */
/*
 * The step that an assembly is taking, in memory that systemd keeps. Input is read straight into
 * it, so after a crash the next daemon undoes the step and takes it again.
 */
#ifndef DAEMON_READER_JOURNAL_H
#define DAEMON_READER_JOURNAL_H

#include <linux/input.h>

#include "assembly_memory.h"

/* Rises with any change to the layout of struct journal. */
#define JOURNAL_VERSION "1"

#define JOURNAL_BYTES_MAX (1 + PUBSCAN_REPORT_MAX)
#define JOURNAL_EVENTS_MAX 64

/* Starts zeroed. */
struct journal {
	_Atomic u32 stage;
	/* How often this step was undone. */
	u32 undone;
	/* Where the step's records end in the ring. Its reader gets them when the step is done. */
	u32 ring_end;
	/* An enum grab_state, which the main thread keeps. */
	_Atomic u32 grab;
	/* When the step began. */
	u64 time_ns;
	/* Of the input, or -1 while read() has not told. */
	_Atomic int len;
	union {
		u8 bytes[JOURNAL_BYTES_MAX];
		struct input_event events[JOURNAL_EVENTS_MAX];
	} input;
	u8 before[offsetof(struct assembly, ring)];
	/* Each daemon sets this anew. */
	struct assembly *assembly;
};

/* True if the last daemon ended in mid-step. That step is then open again, with its input. */
bool journal_recover(struct journal *journal, struct assembly *assembly);

void journal_begin(struct journal *journal, u64 now);

/* Reads the step's input, once. -ENODEV at the end of the file. */
int journal_read(struct journal *journal, int fd, size_t size);

void journal_commit(struct journal *journal);

#endif
