// SPDX-License-Identifier: MIT
#include "counts.h"

#include "core/common/text.h"
#include "core/common/words.h"
#include "doubts.h"

#define COPIES_MAX 999999999
/* Of an issue with more rows, only so many are compared with each. */
#define ROWS_COMPARED 64

struct adding {
	const struct pubscan_deliveries *deliveries;
	struct delivery *rows;
	size_t count;
	unsigned int doubts;
	void (*on_sum)(void *data, const struct delivery *first, const struct delivery *row);
	void *data;
};

static bool is_counted(const struct delivery *row)
{
	return row->copies != DELIVERY_NONE && !(row->flags & ROW_SUPPLEMENT);
}

static bool is_priced(const struct pubscan_deliveries *deliveries, const struct delivery *row)
{
	return strpbrk(deliveries_text(deliveries, row->price) ?: "", "123456789") ||
	       strpbrk(deliveries_text(deliveries, row->net_price) ?: "", "123456789");
}

bool counts_have_other_titles(const struct pubscan_deliveries *deliveries,
			      const struct delivery *one, const struct delivery *other)
{
	return one->title && other->title &&
	       !words_same(deliveries_text(deliveries, one->title),
			   deliveries_text(deliveries, other->title));
}

bool counts_overlap(const struct delivery *one, const struct delivery *other)
{
	return one->copies > 0 && other->copies > 0 &&
	       !((one->flags ^ other->flags) & (ROW_TAKES_OFF | ROW_RECALLS)) &&
	       (!one->on_sale || !other->on_sale || one->on_sale == other->on_sale ||
		(one->flags | other->flags) & ROW_CORRECTS);
}

bool counts_is_supplement(const struct pubscan_deliveries *deliveries, const struct delivery *row,
			  const struct delivery *main)
{
	if (main->flags & ROW_NAMES_SUPPLEMENT || !counts_overlap(row, main))
		return false;
	return row->flags & ROW_NAMES_SUPPLEMENT ||
	       (row->copies == main->copies && counts_have_other_titles(deliveries, row, main) &&
		is_priced(deliveries, main) && !is_priced(deliveries, row));
}

static size_t compared(const struct adding *adding)
{
	return adding->count < ROWS_COMPARED ? adding->count : ROWS_COMPARED;
}

static bool may_differ_only_in_day(const struct delivery *one, const struct delivery *other)
{
	return (one->flags | other->flags) & ROW_DAY_GUESSED ||
	       (one->file != other->file && one->recall && one->recall == other->recall);
}

/* Returns whether @row only says again what a row before it has. */
static bool compare_with_earlier(struct adding *adding, const struct delivery *row)
{
	const struct delivery *first = NULL;

	for (const struct delivery *each = adding->rows;
	     each < row && each < adding->rows + compared(adding); each++) {
		if (!is_counted(each) || each->flags & row->flags & ROW_CHECKED)
			continue;
		if (each->copies == row->copies && may_differ_only_in_day(each, row))
			adding->doubts |= DOUBT_REPEAT;
		if (!counts_overlap(each, row))
			continue;
		if (each->copies == row->copies) {
			adding->doubts |= DOUBT_REPEAT;
			return true;
		}
		if (each->file != row->file ||
		    counts_have_other_titles(adding->deliveries, each, row))
			first = first ?: each;
	}
	if (first && !(row->flags & ROW_TAKES_OFF)) {
		adding->doubts |= DOUBT_REPEAT;
		adding->on_sum(adding->data, first, row);
	}
	return false;
}

/* Of the rows that have these @flags of ROW_RECALLS and ROW_TAKES_OFF. -1 if there is none. */
static int64_t add_rows(struct adding *adding, unsigned int flags)
{
	int64_t sum = -1;

	for (struct delivery *row = adding->rows; row < adding->rows + adding->count; row++) {
		if (!is_counted(row) || (row->flags & (ROW_RECALLS | ROW_TAKES_OFF)) != flags)
			continue;
		/* A recall that is sent again is no more copies. */
		if (flags == ROW_RECALLS && row->flags & ROW_CHECKED) {
			sum = row->copies > sum ? row->copies : sum;
		} else if (!compare_with_earlier(adding, row)) {
			sum = (sum < 0 ? 0 : sum) + row->copies;
			row->flags |= flags == ROW_RECALLS ? 0 : ROW_COUNTED;
		}
	}
	return sum;
}

/* A row with a recall and no day on sale may be a delivery's all the same. Returns what it adds. */
static int64_t weigh_recalls(struct adding *adding, int64_t delivered, int64_t taken_off)
{
	bool has_day = false;
	int64_t more = 0;

	for (size_t i = 0; i < adding->count; i++)
		has_day |= !(adding->rows[i].flags & ROW_RECALLS) && adding->rows[i].on_sale;
	for (const struct delivery *row = adding->rows; row < adding->rows + adding->count; row++) {
		bool repeats = row->copies == delivered || row->copies == delivered - taken_off;

		if (!is_counted(row) || !row->copies ||
		    (row->flags & (ROW_RECALLS | ROW_CHECKED | ROW_TAKES_OFF)) != ROW_RECALLS)
			continue;
		for (size_t i = 0; i < compared(adding); i++)
			repeats |= !(adding->rows[i].flags & ROW_RECALLS) &&
				   adding->rows[i].copies == row->copies;
		adding->doubts |= repeats && has_day ? 0 : DOUBT_REPEAT;
		more += repeats || has_day ? 0 : row->copies;
	}
	return more;
}

/* With no add-on, what looks like a top-up may be the next issue, and the recall shows that. */
static bool recalls_only_a_part(const struct adding *adding, int64_t delivered)
{
	const struct delivery *rows = adding->rows, *end = rows + compared(adding);

	for (const struct delivery *recall = rows; recall < end; recall++)
		for (const struct delivery *each = rows; each < end; each++)
			if (recall->addon == DELIVERY_NONE && recall->flags & ROW_RECALLS &&
			    each->on_sale && is_counted(each) && each->copies == recall->copies &&
			    each->copies < delivered)
				return true;
	return false;
}

void counts_add_up(const struct pubscan_deliveries *deliveries, struct delivery *rows, size_t count,
		   struct delivery *joined,
		   void (*on_sum)(void *data, const struct delivery *first,
				  const struct delivery *row),
		   void *data)
{
	struct adding adding = { deliveries, rows, count, 0, on_sum, data };
	int64_t copies, taken_off = 0;

	for (size_t i = 0; i < count; i++)
		for (size_t j = 0; j < compared(&adding); j++)
			if (counts_is_supplement(deliveries, &rows[i], &rows[j]))
				rows[i].flags |= ROW_SUPPLEMENT;
	for (unsigned int recalls = 0; recalls <= ROW_RECALLS; recalls += ROW_RECALLS) {
		copies = add_rows(&adding, ROW_TAKES_OFF | recalls);
		taken_off += copies < 0 ? 0 : copies;
	}
	copies = add_rows(&adding, 0);
	adding.doubts |= recalls_only_a_part(&adding, copies - taken_off) ? DOUBT_ISSUE : 0;
	copies = copies < 0 ? add_rows(&adding, ROW_RECALLS) :
			      copies + weigh_recalls(&adding, copies, taken_off);
	/* Copies are taken off that no note has brought. */
	adding.doubts |= taken_off > (copies < 0 ? 0 : copies) ? DOUBT_REPEAT : 0;
	if (copies >= 0)
		copies = copies > taken_off ? copies - taken_off : 0;
	joined->copies = copies < COPIES_MAX ? (int32_t)copies : COPIES_MAX;
	joined->taken_off = taken_off < COPIES_MAX ? (int32_t)taken_off : COPIES_MAX;
	joined->doubts |= adding.doubts;
}
