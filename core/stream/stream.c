// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "stream.h"

/* A frame longer than this is no EAN, however it is decorated. */
#define DECORATED_MAX (2 * PUBSCAN_AFFIX_MAX + 2 * PUBSCAN_AIM_LEN + PUBSCAN_PLACES_MAX + 2)

void pubscan_stream_init(struct pubscan_stream *stream, const struct pubscan_framing *framing,
			 u8 transport, pubscan_sink_fn sink, void *data)
{
	stream->framing = *framing;
	stream->transport = transport;
	stream->sink = sink;
	stream->data = data;
}

static void stream_deliver(struct pubscan_stream *stream, const struct pubscan_frame *frame,
			   u8 flags, u64 time_ns)
{
	const struct pubscan_symbol *symbol = &frame->symbol;
	struct pubscan_record record = {
		.time_ns = time_ns,
		.size = PUBSCAN_RECORD_SIZE(frame->len),
		.raw_len = frame->len,
		.transport = stream->transport,
		.flags = flags | (frame->ean ? PUBSCAN_RECORD_EAN : 0),
	};

	pubscan_copy(record.symbology, frame->aim, PUBSCAN_AIM_LEN);
	if (symbol->valid) {
		pubscan_copy(record.code, frame->data, symbol->code_len);
		pubscan_copy(record.addon, frame->data + frame->len - symbol->addon_len,
			     symbol->addon_len);
	}
	stream->counters.scans++;
	stream->sink(stream->data, &record, frame->data);
}

/* Delivers the held code, with the add-on that came for it, if any. */
static void stream_release_held(struct pubscan_stream *stream, const u8 *addon, size_t addon_len,
				u64 time_ns)
{
	u8 digits[PUBSCAN_PLACES_MAX];
	struct pubscan_frame frame = {
		.data = digits,
		.len = stream->held_len + addon_len,
		.symbol = { .code_len = stream->held_len, .addon_len = addon_len, .valid = true },
	};

	pubscan_copy(digits, stream->held_code, stream->held_len);
	pubscan_copy(digits + stream->held_len, addon, addon_len);
	pubscan_copy(frame.aim, stream->held_aim, PUBSCAN_AIM_LEN);
	stream->held_len = 0;
	stream_deliver(stream, &frame, stream->held_flags | (addon_len ? PUBSCAN_RECORD_JOINED : 0),
		       time_ns);
}

static void stream_release_bare(struct pubscan_stream *stream)
{
	if (stream->held_len)
		stream_release_held(stream, NULL, 0, stream->held_ns);
}

static void stream_hold_code(struct pubscan_stream *stream, const struct pubscan_frame *frame,
			     bool by_place)
{
	stream->held_len = frame->len;
	pubscan_copy(stream->held_code, frame->data, frame->len);
	pubscan_copy(stream->held_aim, frame->aim, PUBSCAN_AIM_LEN);
	stream->held_flags = frame->ean ? PUBSCAN_RECORD_EAN : 0;
	stream->held_by_place = by_place;
	stream->held_ns = stream->frame.last_ns;
}

/* Whether @frame is the held code read again, this time with its add-on. Then it is split so. */
static bool stream_is_reread(const struct pubscan_stream *stream, struct pubscan_frame *frame)
{
	struct pubscan_symbol symbol;

	if ((frame->aim[0] && !frame->ean) ||
	    !pubscan_symbol_split(frame->data, frame->len, true, &symbol) || !symbol.addon_len ||
	    symbol.code_len != stream->held_len ||
	    !pubscan_same(frame->data, stream->held_code, stream->held_len))
		return false;
	frame->symbol = symbol;
	return true;
}

/*
 * A scanner set to French or Czech holds Shift for the digit row. Its check digit vouches for
 * reading the keys by their place, whatever the key table made of them.
 */
static bool stream_read_by_place(const struct pubscan_stream *stream, struct pubscan_frame *frame)
{
	struct pubscan_frame placed;

	if (frame->symbol.valid || stream->frame.n_places > PUBSCAN_PLACES_MAX)
		return false;
	pubscan_frame_parse(&placed, &stream->framing, "", stream->frame.places,
			    stream->frame.n_places);
	if (!placed.symbol.valid && !(stream->held_len && stream->held_by_place &&
				      (placed.lone_addon || stream_is_reread(stream, &placed))))
		return false;
	*frame = placed;
	return true;
}

static void stream_take_frame(struct pubscan_stream *stream)
{
	struct pubscan_frame frame;
	bool by_place;
	u8 flags = 0;

	pubscan_frame_parse(&frame, &stream->framing, stream->frame.aim, stream->bytes,
			    stream->frame.len);
	if (!frame.len)
		return;
	by_place = stream_read_by_place(stream, &frame);
	if (stream->held_len && frame.lone_addon) {
		stream_release_held(stream, frame.data, frame.lone_addon, stream->frame.last_ns);
		return;
	}
	if (stream->held_len && stream_is_reread(stream, &frame)) {
		stream->held_len = 0;
		flags |= PUBSCAN_RECORD_REREAD;
	}
	if (stream->frame.unmapped && !frame.symbol.valid)
		flags |= PUBSCAN_RECORD_UNMAPPED;
	stream_release_bare(stream);

	if (frame.symbol.valid && !frame.symbol.addon_len && stream->framing.addon_wait_ms)
		stream_hold_code(stream, &frame, by_place);
	else
		stream_deliver(stream, &frame, flags, stream->frame.last_ns);
}

static void stream_end_frame(struct pubscan_stream *stream)
{
	if (!stream->frame.dropped)
		stream_take_frame(stream);
	stream->frame = (typeof(stream->frame)){ 0 };
}

/* Skips the frame up to its end. What follows it is too late to be the held code's add-on. */
static void stream_drop_frame(struct pubscan_stream *stream, u64 *counter)
{
	stream_release_bare(stream);
	if (!stream->frame.dropped)
		(*counter)++;
	stream->frame.dropped = true;
}

static void stream_append(struct pubscan_stream *stream, u8 byte)
{
	if (stream->frame.len == PUBSCAN_RAW_MAX)
		stream_drop_frame(stream, &stream->counters.oversize);
	else
		stream->bytes[stream->frame.len++] = byte;
	if (stream->frame.len > DECORATED_MAX)
		stream_release_bare(stream);
}

static void stream_append_place(struct pubscan_stream *stream, u8 place)
{
	if (place && stream->frame.n_places < PUBSCAN_PLACES_MAX)
		stream->frame.places[stream->frame.n_places++] = place;
	else
		stream->frame.n_places = PUBSCAN_PLACES_MAX + 1;
}

static void stream_end_in_silence(struct pubscan_stream *stream)
{
	size_t len = stream->frame.len;

	if (len && stream->framing.flags & PUBSCAN_FRAMING_TERMINATED &&
	    stream->transport != PUBSCAN_TRANSPORT_HIDPOS &&
	    !pubscan_frame_is_terminator(stream->bytes[len - 1]))
		stream_drop_frame(stream, &stream->counters.fragments);
	stream_end_frame(stream);
}

u64 pubscan_stream_deadline(const struct pubscan_stream *stream)
{
	if (stream->frame.open)
		return stream->frame.last_ns + stream->framing.idle_ms * PUBSCAN_NS_PER_MS;
	if (stream->held_len)
		return stream->held_ns + stream->framing.addon_wait_ms * PUBSCAN_NS_PER_MS + 1;
	return 0;
}

void pubscan_stream_advance(struct pubscan_stream *stream, u64 now)
{
	if (stream->frame.open && now >= pubscan_stream_deadline(stream))
		stream_end_in_silence(stream);
	if (!stream->frame.open && now >= pubscan_stream_deadline(stream))
		stream_release_bare(stream);
}

void pubscan_stream_touch(struct pubscan_stream *stream, u64 now)
{
	pubscan_stream_advance(stream, now);
	stream->frame.open = true;
	stream->frame.last_ns = now;
}

/* Returns whether the byte was data. */
static bool stream_take_byte(struct pubscan_stream *stream, u8 byte, u64 now)
{
	pubscan_stream_touch(stream, now);
	if (stream->frame.bracketed ? byte == PUBSCAN_ETX : pubscan_frame_is_terminator(byte)) {
		stream_end_frame(stream);
		return false;
	}
	if (byte == PUBSCAN_STX && !stream->frame.bracketed) {
		stream_end_frame(stream);
		stream->frame.open = true;
		stream->frame.last_ns = now;
		stream->frame.bracketed = true;
		return false;
	}
	stream_append(stream, byte);
	return true;
}

void pubscan_stream_bytes(struct pubscan_stream *stream, const u8 *bytes, size_t len, u64 now)
{
	for (size_t i = 0; i < len; i++)
		stream_take_byte(stream, bytes[i], now);
}

void pubscan_stream_key(struct pubscan_stream *stream, const u8 *bytes, size_t len, u8 place,
			u64 now)
{
	bool is_data = true;

	if (!len) {
		/* Between scans such a key is a prefix or suffix, like F12 or Down. */
		pubscan_stream_advance(stream, now);
		if (!stream->frame.len && !place)
			return;
		pubscan_stream_touch(stream, now);
		stream->frame.unmapped = true;
	}
	for (size_t i = 0; i < len; i++)
		is_data = stream_take_byte(stream, bytes[i], now);
	if (is_data && (len || place))
		stream_append_place(stream, place);
}

void pubscan_stream_chunk(struct pubscan_stream *stream, const char *aim, const u8 *bytes,
			  size_t len, bool more, u64 now)
{
	pubscan_stream_advance(stream, now);
	/* Another symbology is another scan, whatever the last "continued" bit said. */
	if (stream->frame.aim[0] && aim[0] &&
	    !pubscan_same(stream->frame.aim, aim, PUBSCAN_AIM_LEN))
		stream_end_frame(stream);
	pubscan_stream_touch(stream, now);
	if (aim[0])
		pubscan_copy(stream->frame.aim, aim, PUBSCAN_AIM_LEN);
	for (size_t i = 0; i < len; i++)
		stream_append(stream, bytes[i]);
	if (!more)
		stream_end_frame(stream);
}

void pubscan_stream_error(struct pubscan_stream *stream, u64 now)
{
	pubscan_stream_touch(stream, now);
	stream_drop_frame(stream, &stream->counters.line_errors);
}

void pubscan_stream_cut(struct pubscan_stream *stream)
{
	if (stream->frame.len)
		stream_drop_frame(stream, &stream->counters.fragments);
	stream_end_frame(stream);
	stream_release_bare(stream);
}
