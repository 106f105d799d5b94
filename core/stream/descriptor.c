// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "descriptor.h"

/* An item's first byte, less the two bits that give its size. */
#define ITEM_INPUT 0x80
#define ITEM_OUTPUT 0x90
#define ITEM_USAGE_PAGE 0x04
#define ITEM_REPORT_SIZE 0x74
#define ITEM_REPORT_ID 0x84
#define ITEM_REPORT_COUNT 0x94
#define ITEM_PUSH 0xa4
#define ITEM_POP 0xb4
#define ITEM_USAGE 0x08
#define ITEM_USAGE_MINIMUM 0x18
#define ITEM_USAGE_MAXIMUM 0x28
#define ITEM_TYPE_MASK 0x0c
#define ITEM_LONG 0xfe

#define MAIN_VARIABLE 0x02

#define USAGES_MAX 32
#define STACK_MAX 4
#define REPORTS_MAX 32
#define BITS_MAX (PUBSCAN_REPORT_MAX * 8)

struct globals {
	u32 page;
	u32 size;
	u32 count;
	u8 report_id;
};

struct walk {
	pubscan_field_fn visit;
	void *data;
	struct globals now;
	struct globals stack[STACK_MAX];
	size_t depth;
	u32 usages[USAGES_MAX];
	size_t n_usages;
	/* How far each report is filled: a descriptor may come back to one. */
	struct report {
		u8 id;
		bool output;
		u16 bits;
	} reports[REPORTS_MAX];
	size_t n_reports;
};

static struct report *descriptor_find_report(struct walk *walk, bool output)
{
	for (size_t i = 0; i < walk->n_reports; i++)
		if (walk->reports[i].id == walk->now.report_id && walk->reports[i].output == output)
			return &walk->reports[i];
	if (walk->n_reports == REPORTS_MAX)
		return NULL;
	walk->reports[walk->n_reports] = (struct report){ walk->now.report_id, output, 0 };
	return &walk->reports[walk->n_reports++];
}

static bool descriptor_add_fields(struct walk *walk, bool output, u32 flags)
{
	struct report *report = descriptor_find_report(walk, output);
	struct pubscan_field field = {
		.size = walk->now.size,
		.report_id = walk->now.report_id,
		.output = output,
		.array = !(flags & MAIN_VARIABLE),
	};

	if (!report || (u64)field.size * walk->now.count > (u64)BITS_MAX - report->bits)
		return false;
	for (u32 i = 0; field.size && i < walk->now.count; i += field.count) {
		/* The last usage stands for all the values that are left. */
		field.count = field.array || i + 1 >= walk->n_usages ? walk->now.count - i : 1;
		field.usage = walk->n_usages ? walk->usages[i] : 0;
		field.offset = report->bits;
		report->bits += field.size * field.count;
		walk->visit(walk->data, &field);
	}
	return true;
}

static void descriptor_add_usage(struct walk *walk, u32 usage)
{
	if (walk->n_usages < USAGES_MAX)
		walk->usages[walk->n_usages++] = usage;
}

static bool descriptor_take_item(struct walk *walk, u8 item, u32 value, size_t size)
{
	u32 usage = size == 4 ? value : PUBSCAN_USAGE(walk->now.page, value);

	switch (item) {
	case ITEM_INPUT:
	case ITEM_OUTPUT:
		return descriptor_add_fields(walk, item == ITEM_OUTPUT, value);
	case ITEM_USAGE_PAGE:
		walk->now.page = value & 0xffff;
		break;
	case ITEM_REPORT_SIZE:
		walk->now.size = value;
		break;
	case ITEM_REPORT_COUNT:
		walk->now.count = value;
		break;
	case ITEM_REPORT_ID:
		walk->now.report_id = value;
		return value >= 1 && value <= 0xff;
	case ITEM_PUSH:
		if (walk->depth == STACK_MAX)
			return false;
		walk->stack[walk->depth++] = walk->now;
		break;
	case ITEM_POP:
		if (!walk->depth)
			return false;
		walk->now = walk->stack[--walk->depth];
		break;
	case ITEM_USAGE:
	case ITEM_USAGE_MINIMUM:
		descriptor_add_usage(walk, usage);
		break;
	case ITEM_USAGE_MAXIMUM:
		while (walk->n_usages && walk->n_usages < USAGES_MAX &&
		       walk->usages[walk->n_usages - 1] < usage)
			descriptor_add_usage(walk, walk->usages[walk->n_usages - 1] + 1);
		break;
	default:
		break;
	}
	return true;
}

bool pubscan_descriptor_walk(const u8 *descriptor, size_t len, pubscan_field_fn visit, void *data)
{
	struct walk walk = { .visit = visit, .data = data };
	size_t at = 0;

	while (at < len) {
		u8 first = descriptor[at++];
		size_t size = (first & 3) == 3 ? 4 : first & 3;

		if (first == ITEM_LONG && at < len)
			size = 2 + descriptor[at];
		if (size > len - at)
			return false;
		if (first != ITEM_LONG &&
		    !descriptor_take_item(&walk, first & ~3,
					  pubscan_report_bits(descriptor + at, size, 0, 32), size))
			return false;
		/* Usages last until the next main item. */
		if (!(first & ITEM_TYPE_MASK))
			walk.n_usages = 0;
		at += size;
	}
	return true;
}

u32 pubscan_report_bits(const u8 *report, size_t len, u32 offset, u32 size)
{
	u32 value = 0;

	for (u32 i = 0; i < size && i < 32 && (offset + i) / 8 < len; i++)
		value |= (u32)(report[(offset + i) / 8] >> (offset + i) % 8 & 1) << i;
	return value;
}
