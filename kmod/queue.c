// SPDX-License-Identifier: GPL-2.0-only
#include <linux/mm.h>
#include <linux/slab.h>

#include "queue.h"

#define OFFSET(position) ((position) & (PUBSCAN_QUEUE_SIZE - 1))

int pubscan_queue_init(struct pubscan_queue *queue)
{
	*queue = (struct pubscan_queue){ .ring = kvmalloc(PUBSCAN_QUEUE_SIZE, GFP_KERNEL_ACCOUNT) };
	return queue->ring ? 0 : -ENOMEM;
}

void pubscan_queue_destroy(struct pubscan_queue *queue)
{
	/* Scans may be patrons' cards. */
	kvfree_sensitive(queue->ring, PUBSCAN_QUEUE_SIZE);
}

static u32 pubscan_queue_before_wrap(u32 position, u32 len)
{
	return min_t(u32, len, PUBSCAN_QUEUE_SIZE - OFFSET(position));
}

static u32 pubscan_queue_copy_in(struct pubscan_queue *queue, u32 position, const void *from,
				 u32 len)
{
	u32 first = pubscan_queue_before_wrap(position, len);

	memcpy(queue->ring + OFFSET(position), from, first);
	memcpy(queue->ring, from + first, len - first);
	return position + len;
}

static void pubscan_queue_get_header(const struct pubscan_queue *queue, u32 position, void *record)
{
	u32 first = pubscan_queue_before_wrap(position, sizeof(struct pubscan_record));

	memcpy(record, queue->ring + OFFSET(position), first);
	memcpy(record + first, queue->ring, sizeof(struct pubscan_record) - first);
}

static u32 pubscan_queue_written_end(const struct pubscan_queue *queue)
{
	/* Pairs with the release in pubscan_queue_push(): what lies before head is whole. */
	return smp_load_acquire(&queue->head);
}

static void pubscan_queue_free_up_to(struct pubscan_queue *queue, u32 tail, u32 n_records)
{
	WRITE_ONCE(queue->n_freed, queue->n_freed + n_records);
	/* Pairs with the acquire in pubscan_queue_push(): the reader is done with these bytes. */
	smp_store_release(&queue->tail, tail);
}

bool pubscan_queue_push(struct pubscan_queue *queue, const struct pubscan_record *record,
			const u8 *raw)
{
	static const u8 padding[8];
	/* Pairs with the release in pubscan_queue_free_up_to(). */
	u32 used = queue->head - smp_load_acquire(&queue->tail);
	u32 at = queue->head;

	if (record->size > PUBSCAN_QUEUE_SIZE - used)
		return false;
	at = pubscan_queue_copy_in(queue, at, record, sizeof(*record));
	at = pubscan_queue_copy_in(queue, at, raw, record->raw_len);
	at = pubscan_queue_copy_in(queue, at, padding,
				   record->size - sizeof(*record) - record->raw_len);
	WRITE_ONCE(queue->n_pushed, queue->n_pushed + 1);
	/* Pairs with the acquire in pubscan_queue_written_end(). */
	smp_store_release(&queue->head, at);
	return true;
}

ssize_t pubscan_queue_read(struct pubscan_queue *queue, struct iov_iter *to, bool keep)
{
	u32 unread = pubscan_queue_written_end(queue) - queue->cursor;
	u32 len = 0, n_records = 0, first;
	struct pubscan_record record;

	for (; len < unread; len += record.size, n_records++) {
		pubscan_queue_get_header(queue, queue->cursor + len, &record);
		if (len + record.size > iov_iter_count(to))
			break;
	}
	if (!len)
		return unread ? -EINVAL : 0;

	first = pubscan_queue_before_wrap(queue->cursor, len);
	if (copy_to_iter(queue->ring + OFFSET(queue->cursor), first, to) != first ||
	    copy_to_iter(queue->ring, len - first, to) != len - first)
		return -EFAULT;
	WRITE_ONCE(queue->cursor, queue->cursor + len);
	if (!keep)
		pubscan_queue_free_up_to(queue, queue->cursor, n_records);
	return len;
}

void pubscan_queue_ack(struct pubscan_queue *queue, u64 seq)
{
	u32 head = pubscan_queue_written_end(queue), tail = queue->tail, n_records = 0;
	struct pubscan_record record;

	for (; tail != head; tail += record.size, n_records++) {
		pubscan_queue_get_header(queue, tail, &record);
		if (record.seq > seq)
			break;
		if (queue->cursor == tail)
			WRITE_ONCE(queue->cursor, tail + record.size);
	}
	pubscan_queue_free_up_to(queue, tail, n_records);
}

void pubscan_queue_rewind(struct pubscan_queue *queue)
{
	WRITE_ONCE(queue->cursor, queue->tail);
}

bool pubscan_queue_has_unread(const struct pubscan_queue *queue)
{
	return READ_ONCE(queue->cursor) != READ_ONCE(queue->head);
}

u32 pubscan_queue_count(const struct pubscan_queue *queue)
{
	return READ_ONCE(queue->n_pushed) - READ_ONCE(queue->n_freed);
}
