/* SPDX-License-Identifier: GPL-2.0-only */
/* A ring of records that stay in it until they are acknowledged. */
#ifndef PUBSCAN_QUEUE_H
#define PUBSCAN_QUEUE_H

#include <linux/sizes.h>
#include <linux/uio.h>

#include "record.h"

/* Room for some 2,900 codes with add-ons. A power of two. */
#define PUBSCAN_QUEUE_SIZE SZ_256K

/*
 * One writer and one reader may work at once, without a lock between them: the writer alone moves
 * head, and the reader alone moves cursor and tail. All three only grow, and wrap.
 */
struct pubscan_queue {
	u8 *ring;
	/* The oldest record, the next to be read, and where the next is written. */
	u32 tail, cursor, head;
	/* Records written and records freed. */
	u32 n_pushed, n_freed;
};

int pubscan_queue_init(struct pubscan_queue *queue);
void pubscan_queue_destroy(struct pubscan_queue *queue);

/* For the writer. False if there is no room: older records are never overwritten. */
bool pubscan_queue_push(struct pubscan_queue *queue, const struct pubscan_record *record,
			const u8 *raw);

/* For the reader. Copies as many whole records as fit; 0 if there are none. */
ssize_t pubscan_queue_read(struct pubscan_queue *queue, struct iov_iter *to, bool keep);
void pubscan_queue_ack(struct pubscan_queue *queue, u64 seq);
void pubscan_queue_rewind(struct pubscan_queue *queue);

/* For anyone. */
bool pubscan_queue_has_unread(const struct pubscan_queue *queue);
u32 pubscan_queue_count(const struct pubscan_queue *queue);

#endif
