/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What one finished frame holds, once the scanner's decorations are off. */
#ifndef PUBSCAN_FRAME_H
#define PUBSCAN_FRAME_H

#include "record.h"
#include "symbol.h"

#define PUBSCAN_STX 0x02
#define PUBSCAN_ETX 0x03
#define PUBSCAN_EOT 0x04

/**
 * struct pubscan_frame - a view into a frame's bytes
 * @data: the data
 * @len: bytes in @data
 * @aim: the AIM id, or ""
 * @ean: the scanner called it an EAN or UPC
 * @lone_addon: 2 or 5 if the digits at @data could be the add-on of the frame before, else 0
 * @symbol: where code and add-on are, if @symbol.valid
 */
struct pubscan_frame {
	const u8 *data;
	size_t len;
	char aim[PUBSCAN_AIM_LEN + 1];
	bool ean;
	u8 lone_addon;
	struct pubscan_symbol symbol;
};

bool pubscan_frame_is_terminator(u8 byte);

/* @aim is the id that came beside the bytes, as in HID POS, or "". */
void pubscan_frame_parse(struct pubscan_frame *frame, const struct pubscan_framing *framing,
			 const char *aim, const u8 *bytes, size_t len);

/* Whether every field is in range. The assembler trusts a framing that passes. */
bool pubscan_framing_is_valid(const struct pubscan_framing *framing);

#endif
