/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* HID Point of Sale scanners (usage page 0x8c): their scanned-data and trigger reports. */
#ifndef PUBSCAN_HIDPOS_H
#define PUBSCAN_HIDPOS_H

#include "descriptor.h"
#include "stream.h"

/* The longest trigger report, with its id. */
#define PUBSCAN_TRIGGER_MAX 65

/* Where one scanner keeps what. A field that it lacks has size 0. */
struct pubscan_hidpos {
	u16 vendor;
	struct pubscan_field data;
	struct pubscan_field length;
	struct pubscan_field aim[PUBSCAN_AIM_LEN];
	struct pubscan_field continued;
	/* In the order of the PUBSCAN_TRIGGER_* bits. */
	struct pubscan_field triggers[PUBSCAN_TRIGGERS];
	u8 trigger_id;
	u32 trigger_bits;
};

/* False if the descriptor has no scanned-data report. */
bool pubscan_hidpos_parse(struct pubscan_hidpos *pos, u16 vendor, const u8 *descriptor, size_t len);

/* Takes any input report, with its id if the device numbers its reports. */
void pubscan_hidpos_report(const struct pubscan_hidpos *pos, struct pubscan_stream *stream,
			   const u8 *report, size_t len, u64 now);

/* The PUBSCAN_TRIGGER_* bits that the scanner has. */
u32 pubscan_hidpos_triggers(const struct pubscan_hidpos *pos);

/*
 * Writes the output report for @triggers, id first even if that is 0, into PUBSCAN_TRIGGER_MAX
 * bytes. Returns its length, or 0 if the scanner lacks one of them.
 */
size_t pubscan_hidpos_trigger(const struct pubscan_hidpos *pos, u32 triggers, u8 *report);

#endif
