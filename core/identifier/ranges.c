// SPDX-License-Identifier: MIT
#include "ranges.h"

#include "core/common/text.h"

uint32_t ranges_key(const char *digits)
{
	return text_number(digits + 3, 9) + (digits[2] == '9' ? 1000000000 : 0);
}

/* bsearch() mispredicts half of its branches, which would be most of the time an ISBN takes. */
static const void *find_span(const void *items, size_t count, size_t size, uint32_t key)
{
	const struct key_span *found = items;

	for (; count > 1; count -= count / 2) {
		const struct key_span *middle =
			(const void *)((const char *)found + count / 2 * size);

		found = middle->first <= key ? middle : found;
	}
	return found->first <= key && key <= found->last ? found : NULL;
}

const struct range *ranges_find(const struct pubscan_ranges *ranges, const char *digits)
{
	ranges = ranges ?: &ranges_built_in;
	return find_span(ranges->ranges, ranges->n_ranges, sizeof(struct range),
			 ranges_key(digits));
}

const char *ranges_group_name(const struct pubscan_ranges *ranges, const char *digits)
{
	const struct range_group *group;

	ranges = ranges ?: &ranges_built_in;
	group = find_span(ranges->groups, ranges->n_groups, sizeof(*group), ranges_key(digits));
	return group ? group->name : NULL;
}

const char *pubscan_ranges_date(const struct pubscan_ranges *ranges)
{
	return (ranges ?: &ranges_built_in)->date;
}
