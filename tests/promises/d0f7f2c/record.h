/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What goes into the assembler and what comes out of it.
 *
 * These structures cross the kernel boundary as they are, so they are part of the kernel
 * interface: no implicit padding, and one layout on 32 and 64 bits.
 */
#ifndef PUBSCAN_RECORD_H
#define PUBSCAN_RECORD_H

#include <linux/types.h>

/* The longest frame that is delivered. */
#define PUBSCAN_RAW_MAX 8192

#define PUBSCAN_TRANSPORT_KEYBOARD 1
#define PUBSCAN_TRANSPORT_SERIAL 2
#define PUBSCAN_TRANSPORT_HIDPOS 3

/* An AIM id or a vendor's code letter says that the symbol was an EAN or UPC. */
#define PUBSCAN_RECORD_EAN 0x01
/* The add-on came in a transmission of its own. */
#define PUBSCAN_RECORD_JOINED 0x02
/* The frame held keys that the key table has no character for. */
#define PUBSCAN_RECORD_UNMAPPED 0x04
/* The code came bare, and then again with its add-on. Since interface version 2. */
#define PUBSCAN_RECORD_REREAD 0x08

/**
 * struct pubscan_record - one whole scan
 * @seq: rises with every scan, across all sources
 * @time_ns: when the last byte came, on CLOCK_REALTIME
 * @size: bytes from the start of this record to the next, a multiple of 8
 * @source: tells the sources apart
 * @lost: scans of this source that a full queue lost just before this one
 * @raw_len: bytes in @raw
 * @transport: PUBSCAN_TRANSPORT_*
 * @flags: PUBSCAN_RECORD_*; ignore unknown bits
 * @symbology: the AIM id, such as "]E3", or ""
 * @code: 8, 12 or 13 digits with a right check digit, or "" for anything else
 * @addon: 2 or 5 digits, or ""
 * @reserved: zero
 * @raw: the data, less framing, AIM ids, vendor letters, prefix and suffix
 */
struct pubscan_record {
	__aligned_u64 seq;
	__aligned_u64 time_ns;
	__u32 size;
	__u32 source;
	__u32 lost;
	__u16 raw_len;
	__u8 transport;
	__u8 flags;
	char symbology[4];
	char code[14];
	char addon[6];
	__u8 reserved[8];
	__u8 raw[];
};

#define PUBSCAN_RECORD_SIZE(raw_len) ((sizeof(struct pubscan_record) + (raw_len) + 7) & ~7UL)
#define PUBSCAN_RECORD_MAX PUBSCAN_RECORD_SIZE(PUBSCAN_RAW_MAX)

/**
 * struct pubscan_counters - what became of a source's frames
 * @scans: whole scans
 * @lost: whole scans that found the queue full
 * @oversize: frames longer than PUBSCAN_RAW_MAX
 * @fragments: frames cut short, as by unplugging
 * @line_errors: frames with a parity or framing error, a break or an overrun
 */
struct pubscan_counters {
	__aligned_u64 scans;
	__aligned_u64 lost;
	__aligned_u64 oversize;
	__aligned_u64 fragments;
	__aligned_u64 line_errors;
};

#define PUBSCAN_KEYS 128
/* A key's levels are indexed by these two bits. */
#define PUBSCAN_LEVEL_SHIFT 1
#define PUBSCAN_LEVEL_ALTGR 2
#define PUBSCAN_LEVELS 4

#define PUBSCAN_AFFIX_MAX 15
#define PUBSCAN_CODE_IDS 16
#define PUBSCAN_WAIT_MAX_MS 10000

/* The scanner sends a vendor's code letter before, or after, the data. */
#define PUBSCAN_FRAMING_ID_BEFORE 0x01
#define PUBSCAN_FRAMING_ID_AFTER 0x02
/* The scanner ends every frame itself, so one that ends in silence is a fragment. */
#define PUBSCAN_FRAMING_TERMINATED 0x04
#define PUBSCAN_FRAMING_ALL 0x07

struct pubscan_affix {
	__u8 len;
	__u8 bytes[PUBSCAN_AFFIX_MAX];
};

/**
 * struct pubscan_code_id - a vendor's code id that is not just any one letter
 * @letters: one to three characters padded with NUL; '?' matches any
 * @ean: 1 if it stands for an EAN or UPC
 */
struct pubscan_code_id {
	char letters[3];
	__u8 ean;
};

/**
 * struct pubscan_framing - how one scanner is set up
 * @idle_ms: the silence that ends a frame, 1 to PUBSCAN_WAIT_MAX_MS
 * @addon_wait_ms: how long a bare EAN waits for its add-on, 0 to PUBSCAN_WAIT_MAX_MS
 * @flags: PUBSCAN_FRAMING_*
 * @reserved: zero
 * @prefix: removed from the start of a frame
 * @suffix: removed from the end of a frame
 * @code_ids: tried in order
 * @keymap: the Unicode character of each key code and level: 0 for none, a combining mark for
 *	a dead key
 */
struct pubscan_framing {
	__u32 idle_ms;
	__u32 addon_wait_ms;
	__u32 flags;
	__u32 reserved;
	struct pubscan_affix prefix;
	struct pubscan_affix suffix;
	struct pubscan_code_id code_ids[PUBSCAN_CODE_IDS];
	__u16 keymap[PUBSCAN_KEYS][PUBSCAN_LEVELS];
};

/* What a HID POS scanner can be asked to do. */
#define PUBSCAN_TRIGGER_PREVENT_READ 0x01
#define PUBSCAN_TRIGGER_ERROR_BEEP 0x02
#define PUBSCAN_TRIGGER_GOOD_BEEP 0x04
#define PUBSCAN_TRIGGERS 3

#endif
