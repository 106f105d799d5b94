/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A walk over the fields that a HID report descriptor declares (HID 1.11, section 6.2.2). */
#ifndef PUBSCAN_DESCRIPTOR_H
#define PUBSCAN_DESCRIPTOR_H

#include "base.h"

#define PUBSCAN_USAGE(page, id) ((u32)(page) << 16 | (id))
/* The longest report that is read, in bytes after its id. */
#define PUBSCAN_REPORT_MAX 4096

/**
 * struct pubscan_field - @count values in a row that share one usage
 * @usage: page and id
 * @offset: in bits, from just after the report id
 * @size: bits in one value
 * @count: how many values
 * @report_id: 0 if the device numbers no reports
 * @output: in an output report, not an input report
 * @array: the values are indices into a range of usages that starts at @usage
 */
struct pubscan_field {
	u32 usage;
	u32 offset;
	u32 size;
	u32 count;
	u8 report_id;
	bool output;
	bool array;
};

typedef void (*pubscan_field_fn)(void *data, const struct pubscan_field *field);

/* Calls @visit for each input and output field, padding too. False if the bytes are malformed. */
bool pubscan_descriptor_walk(const u8 *descriptor, size_t len, pubscan_field_fn visit, void *data);

/* Reads up to 32 bits of a report. Bits past its end are 0. */
u32 pubscan_report_bits(const u8 *report, size_t len, u32 offset, u32 size);

#endif
