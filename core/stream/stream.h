/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The assembler: bytes and timestamps in, whole scans out.
 *
 * It has no clock, heap or lock. Times are nanoseconds on any clock that does not jump. The caller
 * serialises calls, and calls pubscan_stream_advance() once pubscan_stream_deadline() has come.
 */
#ifndef PUBSCAN_STREAM_H
#define PUBSCAN_STREAM_H

#include "frame.h"

#define PUBSCAN_NS_PER_MS 1000000ULL
/* The longest EAN with a separator and an add-on. */
#define PUBSCAN_PLACES_MAX 19

/*
 * Receives each scan. @record has no raw bytes behind it, its time_ns is on the caller's clock,
 * and seq, source and lost are left for the caller to fill in.
 */
typedef void (*pubscan_sink_fn)(void *data, struct pubscan_record *record, const u8 *raw);

struct pubscan_stream {
	struct pubscan_framing framing;
	struct pubscan_counters counters;
	pubscan_sink_fn sink;
	void *data;
	u8 transport;

	/* The frame being received. */
	struct {
		bool open;
		/* Inside STX...ETX, where terminators are data. */
		bool bracketed;
		/* Damaged or too long, and counted: the rest is skipped. */
		bool dropped;
		bool unmapped;
		char aim[PUBSCAN_AIM_LEN + 1];
		u64 last_ns;
		size_t len;
		/* The digits by key position. One other key sets n_places above the maximum. */
		size_t n_places;
		u8 places[PUBSCAN_PLACES_MAX];
	} frame;
	u8 bytes[PUBSCAN_RAW_MAX];

	/* A bare EAN that waits for its add-on, if held_len is not 0. */
	size_t held_len;
	u8 held_code[13];
	char held_aim[PUBSCAN_AIM_LEN + 1];
	u8 held_flags;
	bool held_by_place;
	u64 held_ns;
};

/* @stream must be zeroed, and @framing valid. */
void pubscan_stream_init(struct pubscan_stream *stream, const struct pubscan_framing *framing,
			 u8 transport, pubscan_sink_fn sink, void *data);

void pubscan_stream_bytes(struct pubscan_stream *stream, const u8 *bytes, size_t len, u64 now);

/*
 * One key's worth of bytes; none for a key with no character. @place is the digit or space that
 * the key stands for on a US keyboard, else 0.
 */
void pubscan_stream_key(struct pubscan_stream *stream, const u8 *bytes, size_t len, u8 place,
			u64 now);

/* Keeps the frame open for a key that gives no byte by itself, such as Shift. */
void pubscan_stream_touch(struct pubscan_stream *stream, u64 now);

/* Part of a frame whose bounds the transport marks. @aim may be "". */
void pubscan_stream_chunk(struct pubscan_stream *stream, const char *aim, const u8 *bytes,
			  size_t len, bool more, u64 now);

/* Input was lost or garbled here: the frame around this point is counted and dropped. */
void pubscan_stream_error(struct pubscan_stream *stream, u64 now);

/* The device has gone: delivers what is whole, and counts what is not. */
void pubscan_stream_cut(struct pubscan_stream *stream);

void pubscan_stream_advance(struct pubscan_stream *stream, u64 now);

/* 0 if nothing is waiting, that is, between scans. */
u64 pubscan_stream_deadline(const struct pubscan_stream *stream);

#endif
