/* SPDX-License-Identifier: MIT */
/* Whole scans on their way from one thread to another, in the order in which they came. */
#ifndef DAEMON_READER_RECORD_RING_H
#define DAEMON_READER_RECORD_RING_H

#include <stdatomic.h>

#include "core/stream/record.h"
#include "host/common/util.h"

/* As much as the module's queue holds. A power of two. */
#define RECORD_RING_SIZE (256 * 1024U)

/*
 * Starts zeroed. One writer and one reader need no lock, and either may be killed at any moment:
 * records come or go with a single store. Both positions only grow, and wrap.
 */
struct record_ring {
	_Atomic u32 head, tail;
	u8 bytes[RECORD_RING_SIZE];
};

union record_buffer {
	struct pubscan_record record;
	u8 bytes[PUBSCAN_RECORD_MAX];
};

/* In bytes. */
size_t record_ring_used(const struct record_ring *ring);

/* Writes a record at *@end, which starts as the head, and moves that on. False if it is full. */
bool record_ring_write(struct record_ring *ring, u32 *end, const struct pubscan_record *record,
		       const u8 *raw);

/* Gives the reader the records that were written up to @end. */
void record_ring_show(struct record_ring *ring, u32 end);

/* Copies the oldest record, which stays until record_ring_pop(). False if there is none. */
bool record_ring_peek(const struct record_ring *ring, union record_buffer *buffer);
void record_ring_pop(struct record_ring *ring, const struct pubscan_record *record);

#endif
