// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "frame.h"

bool pubscan_frame_is_terminator(u8 byte)
{
	return byte == '\r' || byte == '\n' || byte == '\t' || byte == PUBSCAN_EOT ||
	       byte == PUBSCAN_ETX;
}

static size_t frame_len_less_terminators(const u8 *bytes, size_t len)
{
	while (len && pubscan_frame_is_terminator(bytes[len - 1]))
		len--;
	return len;
}

static void frame_cut_front(struct pubscan_frame *frame, size_t len)
{
	frame->data += len;
	frame->len -= len;
}

static void frame_strip_prefix(struct pubscan_frame *frame, const struct pubscan_affix *prefix)
{
	/* If the prefix starts with STX, the assembler has removed that byte already. */
	size_t skip = prefix->len && prefix->bytes[0] == PUBSCAN_STX;
	size_t len = prefix->len - skip;

	if (frame->len >= len && pubscan_same(frame->data, prefix->bytes + skip, len))
		frame_cut_front(frame, len);
}

static void frame_strip_suffix(struct pubscan_frame *frame, const struct pubscan_affix *suffix)
{
	/* A suffix may end in CR, which the frame has only where a CR is data. */
	size_t shortest = frame_len_less_terminators(suffix->bytes, suffix->len);

	for (size_t len = suffix->len; len && len >= shortest; len--) {
		if (frame->len >= len &&
		    pubscan_same(frame->data + frame->len - len, suffix->bytes, len)) {
			frame->len -= len;
			return;
		}
	}
}

/* The length of @id if the frame starts, or ends, with it; else 0. */
static size_t frame_match_code_id(const struct pubscan_frame *frame,
				  const struct pubscan_code_id *id, bool after)
{
	size_t len = 0;
	const u8 *at;

	while (len < sizeof(id->letters) && id->letters[len])
		len++;
	if (len >= frame->len)
		return 0;
	at = after ? frame->data + frame->len - len : frame->data;
	for (size_t i = 0; i < len; i++)
		if (id->letters[i] != '?' && (u8)id->letters[i] != at[i])
			return 0;
	return len;
}

static void frame_strip_code_id(struct pubscan_frame *frame, const struct pubscan_framing *framing)
{
	bool after = framing->flags & PUBSCAN_FRAMING_ID_AFTER;
	size_t len = 0;

	if (frame->len < 2 || !(after || framing->flags & PUBSCAN_FRAMING_ID_BEFORE))
		return;
	for (size_t i = 0; i < PUBSCAN_CODE_IDS && !len; i++) {
		len = frame_match_code_id(frame, &framing->code_ids[i], after);
		frame->ean = len && framing->code_ids[i].ean;
	}
	/* A digit stays: it is far likelier to be data from a scanner that was reset. */
	if (!len)
		len = !pubscan_symbol_digits(after ? frame->data + frame->len - 1 : frame->data, 1);
	if (after)
		frame->len -= len;
	else
		frame_cut_front(frame, len);
}

/*
 * A scanner that makes up for the computer's Caps Lock sends "]e" for "]E". That is also the id of
 * GS1 DataBar, but a DataBar's data never has the shape of an EAN or an add-on.
 */
static void frame_undo_caps_lock(struct pubscan_frame *frame)
{
	struct pubscan_symbol symbol;

	if (frame->aim[1] == 'e' &&
	    (pubscan_symbol_is_addon(frame->data, frame->len) ||
	     (pubscan_symbol_split(frame->data, frame->len, true, &symbol) && symbol.valid)))
		frame->aim[1] = 'E';
}

static void frame_parse_exact(struct pubscan_frame *frame, const struct pubscan_framing *framing,
			      const char *aim, const u8 *bytes, size_t len)
{
	*frame = (struct pubscan_frame){ .data = bytes, .len = len };
	frame_strip_prefix(frame, &framing->prefix);
	frame_strip_suffix(frame, &framing->suffix);
	if (aim[0]) {
		pubscan_copy(frame->aim, aim, PUBSCAN_AIM_LEN);
	} else if (pubscan_symbol_has_aim(frame->data, frame->len)) {
		pubscan_copy(frame->aim, frame->data, PUBSCAN_AIM_LEN);
		frame_cut_front(frame, PUBSCAN_AIM_LEN);
		frame_undo_caps_lock(frame);
	} else {
		frame_strip_code_id(frame, framing);
	}
	if (frame->aim[0]) {
		/* ]X is each vendor's own; Zebra reports UPC-A as ]Xg. */
		frame->ean = frame->aim[1] == 'E' || pubscan_same(frame->aim, "]Xg", 3);
		if (!frame->ean)
			return;
	}
	frame->lone_addon = pubscan_symbol_is_addon(frame->data, frame->len) ? frame->len : 0;
	pubscan_symbol_split(frame->data, frame->len, frame->ean, &frame->symbol);
}

void pubscan_frame_parse(struct pubscan_frame *frame, const struct pubscan_framing *framing,
			 const char *aim, const u8 *bytes, size_t len)
{
	size_t trimmed = frame_len_less_terminators(bytes, len);

	/* In STX...ETX and HID POS a CR is data, but an EAN, converted or not, cannot hold one. */
	frame_parse_exact(frame, framing, aim, bytes, trimmed);
	if (trimmed < len && !frame->symbol.valid && !frame->ean &&
	    !pubscan_same(frame->aim, "]X0", 3)) {
		const u8 *start = frame->data;
		u8 lone_addon = frame->lone_addon;

		frame_parse_exact(frame, framing, aim, bytes, len);
		frame->lone_addon = frame->data == start ? lone_addon : 0;
	}
}

bool pubscan_framing_is_valid(const struct pubscan_framing *framing)
{
	u32 both = PUBSCAN_FRAMING_ID_BEFORE | PUBSCAN_FRAMING_ID_AFTER;

	for (size_t i = 0; i < PUBSCAN_CODE_IDS; i++)
		if (framing->code_ids[i].ean > 1)
			return false;
	return framing->idle_ms >= 1 && framing->idle_ms <= PUBSCAN_WAIT_MAX_MS &&
	       framing->addon_wait_ms <= PUBSCAN_WAIT_MAX_MS &&
	       !(framing->flags & ~PUBSCAN_FRAMING_ALL) && (framing->flags & both) != both &&
	       !framing->reserved && framing->prefix.len <= PUBSCAN_AFFIX_MAX &&
	       framing->suffix.len <= PUBSCAN_AFFIX_MAX;
}
