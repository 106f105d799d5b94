/* SPDX-License-Identifier: MIT */
/* What suppliers have delivered, sorted by barcode and date. */
#ifndef CORE_DELIVERIES_STORE_H
#define CORE_DELIVERIES_STORE_H

#include "core/common/buffer.h"
#include "core/identifier/possible_codes.h"
#include "core/common/key_map.h"

/* A key is a GTIN's value, or with this bit that of an ISSN's variant 00, for all its variants. */
#define DELIVERY_ISSN (1ULL << 63)
#define DELIVERY_NONE (-1)
/* A copy may reach the shop a little before its day. */
#define EARLY_DAYS 7

/* What is known of a row until it is joined with others. */
enum row_flag {
	/* The supplier is only the file's name. */
	ROW_SUPPLIER_ASSUMED = 1 << 0,
	/* It is a recall's, or has a recall and no day on sale. */
	ROW_RECALLS = 1 << 1,
	/* Its copies were negative. */
	ROW_TAKES_OFF = 1 << 2,
	/* It is from a plain note, so the shop has said that it repeats no other. */
	ROW_CHECKED = 1 << 3,
	ROW_DAY_GUESSED = 1 << 4,
	ROW_NAMES_SUPPLEMENT = 1 << 5,
	/* These three are found out while joining. */
	ROW_SUPPLEMENT = 1 << 6,
	ROW_FOR_ALL = 1 << 7,
	ROW_MOVED = 1 << 8,
	/* While it is taken in: it may say again what another has. */
	ROW_REPEATS = 1 << 9,
	/* Its heading says that it changes another note, whose day may differ. */
	ROW_CORRECTS = 1 << 10,
	/* Its id is written in its note, and not worked out from what it says. */
	ROW_HAS_ID = 1 << 11,
	/* Found out while joining: its copies are in the sum. */
	ROW_COUNTED = 1 << 12,
	/* While it is taken in: its issue is on an earlier delivery note. */
	ROW_WAS_DELIVERED = 1 << 13,
};

/**
 * struct delivery - what one supplier delivered of one issue
 * @key: with @addon, the barcode
 * @addon: its value, or DELIVERY_NONE; @addon_len digits were written
 * @since: a day that tells the issue from others with the same barcode. Its suppliers share it
 * @start: the issue's first day. Like the other days, it is 0 if unknown
 * @doubtful: a row had a recall or a deadline that could not be read
 * @copies: or DELIVERY_NONE
 * @discount: for money_discount(), or DELIVERY_NONE
 * @supplier: like the other texts, for deliveries_text()
 * @article: the supplier's own number for the title
 * @flags: of enum row_flag
 * @doubts: of enum delivery_doubt
 * @file: with @line, where its first row is
 * @recall_file: with @recall_line, the same for its rows in recalls; 0 if it has none
 * @taken_off: by rows with negative copies, which @copies is less
 * @first_line: with @n_lines, which of the delivery lines are its
 * @id: of a row. @issue_id is what its plain note has, or 0
 */
struct delivery {
	uint64_t key;
	int32_t addon;
	int32_t addon_len;
	int32_t since;
	int32_t start, end, on_sale, recall, deadline;
	int32_t doubtful;
	int32_t copies;
	int32_t discount;
	uint32_t supplier, title, issue, price, net_price, currency, article;
	uint16_t flags, doubts;
	uint32_t file;
	uint32_t line;
	uint32_t recall_file, recall_line;
	int32_t taken_off;
	uint32_t first_line, n_lines;
	uint64_t id, issue_id;
};

/* Where a row has its texts, but for its file's path. */
#define DELIVERY_TEXTS(row)                                                                       \
	{                                                                                         \
		&(row)->supplier, &(row)->title, &(row)->issue, &(row)->price, &(row)->net_price, \
			&(row)->currency, &(row)->article                                         \
	}

enum line_role {
	/* A delivery has at least one of these, and they come first. */
	LINE_BRINGS,
	LINE_TAKES_OFF,
	/* A recall, a repeat or a supplement. */
	LINE_OTHER,
};

/**
 * struct delivery_line - what one row of a note has added to its delivery
 * @day: its first on sale, or 0
 * @copies: or DELIVERY_NONE
 * @file: with @line, where the row is
 */
struct delivery_line {
	uint64_t id, issue_id;
	int32_t day, copies;
	uint32_t file, line;
	enum line_role role;
};

/**
 * struct pubscan_deliveries - a file of deliveries, or a folder
 * @all: of struct delivery. Those of one issue stand together, the earliest deadline first
 * @lines: of struct delivery_line
 * @bringing: has the id of each of those that brings copies
 * @texts: starts with an empty one
 * @from: what was over before this day has been left out, or 0
 * @to: the same for what went on sale after this one
 * @layout: what pubscan_deliveries_describe() says of the files
 */
struct pubscan_deliveries {
	struct buffer all, lines;
	struct key_map bringing;
	struct buffer texts;
	int from, to;
	/* Of the rows of all its notes. */
	uint64_t hash;
	struct pubscan_event *layout;
};

/* With no deliveries yet. NULL without memory. */
struct pubscan_deliveries *deliveries_new(void);

static inline size_t deliveries_count(const struct pubscan_deliveries *deliveries)
{
	return deliveries ? deliveries->all.len / sizeof(struct delivery) : 0;
}

static inline struct delivery *deliveries_at(const struct pubscan_deliveries *deliveries,
					     size_t index)
{
	return (struct delivery *)deliveries->all.bytes + index;
}

#define FOR_EACH_LINE(each, deliveries, delivery)                                     \
	for (const struct delivery_line *each = delivery_lines(deliveries, delivery); \
	     each < delivery_lines(deliveries, delivery) + (delivery)->n_lines; each++)

static inline const struct delivery_line *
delivery_lines(const struct pubscan_deliveries *deliveries, const struct delivery *delivery)
{
	return (const struct delivery_line *)deliveries->lines.bytes + delivery->first_line;
}

/* NULL for a blank. */
static inline const char *deliveries_text(const struct pubscan_deliveries *deliveries,
					  uint32_t text)
{
	return text ? deliveries->texts.bytes + text : NULL;
}

/* Sets @delivery's key and add-on. */
void delivery_set_code(struct delivery *delivery, const struct code *code);
void delivery_code(const struct delivery *delivery, struct code *code);

/* In any case. @deliveries may be NULL. */
bool deliveries_have_supplier(const struct pubscan_deliveries *deliveries, const char *supplier);

/* By their keys and add-ons alone. */
int delivery_compare_barcodes(const struct delivery *one, const struct delivery *other);

/* The first delivery of the same issue. Sets *@count to how many suppliers it has. */
const struct delivery *deliveries_of_issue(const struct pubscan_deliveries *deliveries,
					   const struct delivery *delivery, size_t *count);

/* The same for all issues with its barcode. */
const struct delivery *deliveries_of_barcode(const struct pubscan_deliveries *deliveries,
					     const struct delivery *delivery, size_t *count);

/* With any add-on. */
bool deliveries_have_gtin(const struct pubscan_deliveries *deliveries, struct code code);

/* The title that a delivery with the GTIN of @code has, whatever its add-on; or NULL. */
const char *deliveries_title_of(const struct pubscan_deliveries *deliveries,
				const struct code *code);

/* Whether the two differ at most in a periodical's variant. */
bool delivery_is_of_same_title(uint64_t key, uint64_t other);

/* Whether other issues may have its barcode: it has no add-on, or is a daily with its week's. */
bool delivery_may_share_barcode(const struct delivery *delivery);

/* Its first day on sale, or if that is unknown, a day that is early enough. */
int delivery_first_day(const struct delivery *delivery);

/*
 * The delivery that a copy scanned on @day is of, or NULL. @deliveries may be NULL. Of several
 * suppliers it is the first that takes the copy back on that day. *@is_last: no later issue has
 * this barcode.
 */
const struct delivery *deliveries_find(const struct pubscan_deliveries *deliveries,
				       const struct code *code, int day, bool *is_last);

#endif
