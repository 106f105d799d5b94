// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "hidpos.h"

#define USAGE_BYTE_COUNT PUBSCAN_USAGE(0x01, 0x3b)
#define USAGE_AIM PUBSCAN_USAGE(0x8c, 0xfb)
#define USAGE_DATA PUBSCAN_USAGE(0x8c, 0xfe)
#define USAGE_CONTINUED PUBSCAN_USAGE(0x8c, 0xff)

static const u32 trigger_usages[PUBSCAN_TRIGGERS] = {
	PUBSCAN_USAGE(0x8c, 0x5f),
	PUBSCAN_USAGE(0x8c, 0x85),
	PUBSCAN_USAGE(0x8c, 0x86),
};

/* Reports that come as scanned data, but are answers to commands. */
static const struct {
	u16 vendor;
	char aim[PUBSCAN_AIM_LEN + 1];
} replies[] = {
	{ 0x0c2e, "]Z6" },
};

static void hidpos_keep_first(struct pubscan_field *slot, const struct pubscan_field *field)
{
	if (!slot->size)
		*slot = *field;
}

/* The first pass: which reports are the two that matter. */
static void hidpos_find_reports(void *data, const struct pubscan_field *field)
{
	struct pubscan_hidpos *pos = data;

	if (!field->output && field->usage == USAGE_DATA && field->size == 8 &&
	    field->offset % 8 == 0)
		hidpos_keep_first(&pos->data, field);
	for (size_t i = 0; field->output && i < PUBSCAN_TRIGGERS; i++) {
		if (field->usage == trigger_usages[i] &&
		    (!pubscan_hidpos_triggers(pos) || field->report_id == pos->trigger_id)) {
			hidpos_keep_first(&pos->triggers[i], field);
			pos->trigger_id = field->report_id;
		}
	}
}

/* The second: the rest of their fields. */
static void hidpos_find_fields(void *data, const struct pubscan_field *field)
{
	struct pubscan_hidpos *pos = data;

	if (field->output && field->report_id == pos->trigger_id)
		pos->trigger_bits = field->offset + field->size * field->count;
	if (field->output || field->report_id != pos->data.report_id)
		return;
	if (field->usage == USAGE_BYTE_COUNT)
		hidpos_keep_first(&pos->length, field);
	else if (field->usage == USAGE_CONTINUED)
		hidpos_keep_first(&pos->continued, field);
	else if (field->usage >= USAGE_AIM && field->usage < USAGE_AIM + PUBSCAN_AIM_LEN)
		hidpos_keep_first(&pos->aim[field->usage - USAGE_AIM], field);
}

bool pubscan_hidpos_parse(struct pubscan_hidpos *pos, u16 vendor, const u8 *descriptor, size_t len)
{
	*pos = (struct pubscan_hidpos){ .vendor = vendor };
	if (!pubscan_descriptor_walk(descriptor, len, hidpos_find_reports, pos) || !pos->data.size)
		return false;
	pubscan_descriptor_walk(descriptor, len, hidpos_find_fields, pos);
	if (pos->trigger_bits > (PUBSCAN_TRIGGER_MAX - 1) * 8)
		for (size_t i = 0; i < PUBSCAN_TRIGGERS; i++)
			pos->triggers[i].size = 0;
	return true;
}

static u32 hidpos_value_of(const struct pubscan_field *field, const u8 *report, size_t len)
{
	return pubscan_report_bits(report, len, field->offset, field->size);
}

static size_t hidpos_data_len(const struct pubscan_hidpos *pos, const u8 *report, size_t len)
{
	size_t start = pos->data.offset / 8, n = pos->data.count;

	if (pos->length.size)
		return hidpos_value_of(&pos->length, report, len);
	/* With no length field, the data is padded with NUL. */
	while (n && (start + n > len || !report[start + n - 1]))
		n--;
	return n;
}

void pubscan_hidpos_report(const struct pubscan_hidpos *pos, struct pubscan_stream *stream,
			   const u8 *report, size_t len, u64 now)
{
	size_t start = pos->data.offset / 8, n;
	char aim[PUBSCAN_AIM_LEN + 1] = "";
	bool more;

	if (pos->data.report_id) {
		if (!len || report[0] != pos->data.report_id)
			return;
		report++;
		len--;
	}
	for (size_t i = 0; i < PUBSCAN_AIM_LEN; i++)
		aim[i] = (char)hidpos_value_of(&pos->aim[i], report, len);
	if (!pubscan_symbol_has_aim((const u8 *)aim, PUBSCAN_AIM_LEN))
		aim[0] = '\0';
	for (size_t i = 0; i < ARRAY_SIZE(replies); i++)
		if (replies[i].vendor == pos->vendor &&
		    pubscan_same(replies[i].aim, aim, PUBSCAN_AIM_LEN))
			return;

	n = hidpos_data_len(pos, report, len);
	more = hidpos_value_of(&pos->continued, report, len) & 1;
	if (n > pos->data.count || start + n > len) {
		pubscan_stream_error(stream, now);
		pubscan_stream_chunk(stream, "", NULL, 0, more, now);
		return;
	}
	pubscan_stream_chunk(stream, aim, report + start, n, more, now);
}

u32 pubscan_hidpos_triggers(const struct pubscan_hidpos *pos)
{
	u32 triggers = 0;

	for (size_t i = 0; i < PUBSCAN_TRIGGERS; i++)
		if (pos->triggers[i].size)
			triggers |= 1U << i;
	return triggers;
}

size_t pubscan_hidpos_trigger(const struct pubscan_hidpos *pos, u32 triggers, u8 *report)
{
	size_t len = 1 + (pos->trigger_bits + 7) / 8;
	u32 known = pubscan_hidpos_triggers(pos);

	if (!known || triggers & ~known)
		return 0;
	for (size_t i = 0; i < len; i++)
		report[i] = 0;
	report[0] = pos->trigger_id;
	for (size_t i = 0; i < PUBSCAN_TRIGGERS; i++)
		if (triggers & 1U << i)
			report[1 + pos->triggers[i].offset / 8] |= 1 << pos->triggers[i].offset % 8;
	return len;
}
