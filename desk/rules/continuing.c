// SPDX-License-Identifier: MIT
#include "continuing.h"

#include <string.h>

#include "core/common/words.h"
#include "share.h"

/* With no day on sale, a row is known by its recall. */
static bool has_same_day(const struct delivery_record *one, const struct delivery_record *other)
{
	if (one->day && other->day)
		return one->day == other->day;
	if (one->recall && other->recall)
		return one->recall == other->recall;
	return abs((one->day ?: one->recall) - (other->day ?: other->recall)) <= RECALL_DAYS ||
	       !(one->day || one->recall) || !(other->day || other->recall);
}

/* Whether the later of the two went on sale in the earlier one's time. */
static bool overlap(const struct delivery_record *one, const struct delivery_record *other,
		    bool is_shared)
{
	const struct delivery_record *earlier = one->day < other->day ? one : other;
	int away = abs(one->day - other->day);

	if (!one->day || !other->day)
		return !is_shared && abs(one->recall - other->recall) <= RECALL_DAYS;
	if (one->recall && one->recall == other->recall)
		return true;
	if (!earlier->recall)
		return away <= (is_shared ? 3 : RECALL_DAYS);
	return (is_shared ? 2 : 1) * away < earlier->recall - earlier->day;
}

enum likeness continuing_compare(const struct delivery_record *row,
				 const struct delivery_record *gone, bool is_shared, int today)
{
	bool is_same_supplier = words_same(row->supplier, gone->supplier);
	/* Schema 4 did not store the note's name. */
	bool is_same_note = !*gone->note || strcmp(row->note, gone->note) == 0;

	if (has_same_day(row, gone) && row->gtin != gone->gtin)
		return is_same_supplier ? OTHER_VARIANT : UNLIKE;
	if (has_same_day(row, gone) && !is_same_supplier)
		return RENAMED;
	if (has_same_day(row, gone))
		return row->copies == gone->copies ? SAME_ROW : RECOUNTED;
	if (overlap(row, gone, is_shared) && row->gtin == gone->gtin)
		return is_same_note || (is_same_supplier && row->copies == gone->copies) ?
			       DAY_MOVED :
			       MAY_BE_LINE;
	/* A note that is put away after its deadline has not been corrected. */
	if (is_same_supplier && gone->until >= today && abs(row->day - gone->day) <= RECALL_DAYS)
		return MAY_BE_ISSUE;
	return UNLIKE;
}
