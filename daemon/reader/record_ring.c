// SPDX-License-Identifier: MIT
#include "record_ring.h"

static void copy_in(struct record_ring *ring, u32 position, const void *from, size_t len)
{
	for (size_t i = 0; i < len; i++)
		ring->bytes[(position + i) % RECORD_RING_SIZE] = ((const u8 *)from)[i];
}

static void copy_out(const struct record_ring *ring, u32 position, u8 *to, size_t len)
{
	for (size_t i = 0; i < len; i++)
		to[i] = ring->bytes[(position + i) % RECORD_RING_SIZE];
}

size_t record_ring_used(const struct record_ring *ring)
{
	return (u32)(ring->head - ring->tail);
}

bool record_ring_write(struct record_ring *ring, u32 *end, const struct pubscan_record *record,
		       const u8 *raw)
{
	if (record->size > RECORD_RING_SIZE - (u32)(*end - ring->tail))
		return false;
	copy_in(ring, *end, record, sizeof(*record));
	copy_in(ring, *end + sizeof(*record), raw, record->raw_len);
	*end += record->size;
	return true;
}

void record_ring_show(struct record_ring *ring, u32 end)
{
	ring->head = end;
}

bool record_ring_peek(const struct record_ring *ring, union record_buffer *buffer)
{
	size_t header = sizeof(buffer->record);

	if (!record_ring_used(ring))
		return false;
	copy_out(ring, ring->tail, buffer->bytes, header);
	copy_out(ring, ring->tail + header, buffer->bytes + header, buffer->record.raw_len);
	return true;
}

void record_ring_pop(struct record_ring *ring, const struct pubscan_record *record)
{
	ring->tail += record->size;
}
