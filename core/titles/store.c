// SPDX-License-Identifier: MIT
#include "store.h"

#include <errno.h>
#include <stdlib.h>

#include "core/common/text.h"
#include "core/table/values.h"

/* A row for one weekday has that in its keys. */
#define KEY_WEEKDAY(weekday) ((uint64_t)(weekday) << 56)
/* A key leads to its row's place in the pool, plus 1. One key of each title has this bit too. */
#define ROW_COUNTS (1U << 31)

/*
 * In the pool a row is this head, its strings in the order of row_strings(), and then for each
 * extra cell a column number from 1 and the text. The number 0 ends it. Nothing is aligned.
 */
struct head {
	uint32_t line;
	const struct profile *profile;
	int16_t lead;
	int16_t off_sale_days;
	uint8_t has_off_sale_days;
	uint8_t periodicity;
	uint8_t kind;
	uint8_t weekday;
} __attribute__((packed));

/* A header of 64 KiB has fewer cells than this can count. */
struct column_number {
	uint16_t value;
} __attribute__((packed));

#define row_strings(title)                                                                \
	{                                                                                 \
		&(title)->name, &(title)->publisher, &(title)->price, &(title)->currency, \
			&(title)->addon5, &(title)->addon2                                \
	}

static uint32_t find_row(const struct title_list *list, uint64_t key)
{
	return key_map_get(&list->keys, key) & ~ROW_COUNTS;
}

/* The earliest of the rows for one weekday that @key has, and their *@count. */
static uint32_t find_weekday_rows(const struct title_list *list, uint64_t key, int *count)
{
	uint32_t first = 0;

	*count = 0;
	for (int weekday = 1; weekday <= 7 && list->has_weekday_rows; weekday++) {
		uint32_t row = find_row(list, key | KEY_WEEKDAY(weekday));

		*count += row != 0;
		if (row && (!first || row < first))
			first = row;
	}
	return first;
}

uint64_t title_gtin_key(const char *gtin)
{
	return text_number(gtin, strlen(gtin));
}

uint64_t title_stem_key(const char *gtin)
{
	size_t len = profile_stem_len(gtin);

	return len ? KEY_STEM | text_number(gtin, len) : 0;
}

static uint64_t code_key(const struct code *code)
{
	return code->form == FORM_ISSN ? title_stem_key(code->gtin) : title_gtin_key(code->gtin);
}

static int pack_title(struct title_list *list, const struct title *title, unsigned long line)
{
	const char *const *strings[] = row_strings(title);
	struct head head = {
		.line = line,
		.profile = title->profile,
		.lead = (int16_t)title->lead,
		.off_sale_days = (int16_t)title->off_sale_days,
		.has_off_sale_days = title->has_off_sale_days,
		.periodicity = title->periodicity,
		.kind = title->kind,
		.weekday = title->weekday,
	};
	int r = buffer_append(&list->pool, &head, sizeof(head));

	for (size_t i = 0; i < ARRAY_SIZE(strings) && !r; i++)
		r = buffer_append_text(&list->pool, *strings[i] ?: "");
	return r;
}

static int pack_extra(struct title_list *list, const struct title_row *row)
{
	for (size_t i = 0; i < row->n_extra; i++) {
		struct column_number column = { i + 1 };

		/* A column with no name holds a tool's row numbers. */
		if (*row->extra[i] && *list->columns[i] &&
		    (buffer_append(&list->pool, &column, sizeof(column)) ||
		     buffer_append_text(&list->pool, row->extra[i])))
			return -ENOMEM;
	}
	return buffer_append(&list->pool, &(struct column_number){ 0 },
			     sizeof(struct column_number));
}

static const struct head *head_of(const struct title_list *list, uint32_t row)
{
	return (const void *)(list->pool.bytes + row - 1);
}

static void unpack_title(const struct head *head, struct title *title)
{
	const char **strings[] = row_strings(title);
	const char *at = (const char *)(head + 1);

	*title = (struct title){
		.profile = head->profile,
		.lead = head->lead,
		.off_sale_days = head->off_sale_days,
		.has_off_sale_days = head->has_off_sale_days,
		.periodicity = head->periodicity,
		.kind = head->kind,
		.weekday = head->weekday,
	};
	for (size_t i = 0; i < ARRAY_SIZE(strings); i++, at += strlen(at) + 1)
		*strings[i] = *at ? at : NULL;
	title->extra = ((const struct column_number *)at)->value ? at : NULL;
}

/* Compares with the pool's last row, whose extra cells are not there yet. Lines do not count. */
static bool says_the_same(const struct title_list *list, uint32_t row, uint32_t last)
{
	size_t skip = offsetof(struct head, profile);

	return memcmp(list->pool.bytes + row - 1 + skip, list->pool.bytes + last - 1 + skip,
		      list->pool.len - (last - 1) - skip) == 0;
}

/* Returns whether the title is new, or -ENOMEM. */
static int add_keys(struct title_list *list, const struct code *code, int weekday, uint32_t at,
		    bool counted)
{
	uint64_t key = code_key(code), stem = title_stem_key(code->gtin) | KEY_WEEKDAY(weekday);
	int others, r;
	bool is_new = !counted && !find_row(list, key) && !find_weekday_rows(list, key, &others);

	r = key_map_set(&list->keys, key | KEY_WEEKDAY(weekday), at | (is_new ? ROW_COUNTS : 0));
	/* A press code changes with the price or the month, and the title stays. */
	if (r == 0 && profile_market(code->gtin)->title_len && !find_row(list, stem))
		r = key_map_set(&list->keys, stem, at);
	list->has_weekday_rows |= weekday != 0;
	return r ?: is_new;
}

int title_list_add(struct title_list *list, const struct title_row *row, unsigned long *other)
{
	const struct title *title = &row->title;
	uint32_t at = list->pool.len + 1;
	bool is_free[ROW_CODES_MAX], any_free = false, counted = false;
	int r = at >= ROW_COUNTS ? -ENOMEM : pack_title(list, title, row->line);

	*other = 0;
	for (size_t i = 0; i < row->n_codes && !r; i++) {
		uint32_t earlier =
			find_row(list, code_key(&row->codes[i]) | KEY_WEEKDAY(title->weekday));

		is_free[i] = !earlier;
		any_free |= !earlier;
		if (earlier && !says_the_same(list, earlier, at))
			*other = head_of(list, earlier)->line;
	}
	if (r < 0 || !any_free) {
		list->pool.len = at - 1;
		return r ?: *other ? -EEXIST : 0;
	}
	r = pack_extra(list, row);
	for (size_t i = 0; i < row->n_codes && r >= 0; i++) {
		r = is_free[i] ? add_keys(list, &row->codes[i], title->weekday, at, counted) : 0;
		counted |= r > 0;
	}
	list->count += counted;
	return r < 0 ? r : 0;
}

static void fill_names(struct title *title, const struct title *other)
{
	title->name = title->name ?: other->name;
	title->publisher = title->publisher ?: other->publisher;
	title->profile = title->profile ?: other->profile;
	title->extra = title->extra ?: other->extra;
	title->kind = title->kind ?: other->kind;
}

void title_fill_blanks(struct title *title, const struct title *other)
{
	fill_names(title, other);
	title->periodicity = title->periodicity ?: other->periodicity;
	title->weekday = title->weekday ?: other->weekday;
	title->addon2 = title->addon2 ?: other->addon2;
	title->addon5 = title->addon5 ?: other->addon5;
	title->price = title->price ?: other->price;
	title->currency = title->currency ?: other->currency;
	if (title->lead == LEAD_DEFAULT)
		title->lead = other->lead;
	if (!title->has_off_sale_days) {
		title->off_sale_days = other->off_sale_days;
		title->has_off_sale_days = other->has_off_sale_days;
	}
}

void title_inherit(struct title *title, const struct title *general)
{
	/* A daily's monthly supplement keeps none of the daily's dates or price. */
	if (title->periodicity && title->periodicity != general->periodicity)
		fill_names(title, general);
	else
		title_fill_blanks(title, general);
}

bool title_list_find(const struct title_list *list, uint64_t key, int weekday, struct title *title)
{
	uint32_t general = find_row(list, key);
	uint32_t own = weekday ? find_row(list, key | KEY_WEEKDAY(weekday)) : 0;
	int count = 0;
	uint32_t row = own ?: general ?: find_weekday_rows(list, key, &count);
	struct title rest;

	if (!row)
		return false;
	unpack_title(head_of(list, row), title);
	if (own && general) {
		unpack_title(head_of(list, general), &rest);
		title_inherit(title, &rest);
	}
	/* Another weekday's row names the title, but its price is not this day's. */
	if (count > 1 || (count && weekday && key & KEY_STEM))
		title->price = NULL;
	if (count > 1)
		title->weekday = 0;
	return true;
}

bool title_list_find_day(const struct title_list *list, uint64_t key, int weekday,
			 struct title *title)
{
	uint32_t row = weekday ? find_row(list, key | KEY_WEEKDAY(weekday)) : 0;

	if (row)
		unpack_title(head_of(list, row), title);
	return row;
}

bool title_list_next(const struct title_list *list, size_t *at, uint64_t *key)
{
	while (*at < list->keys.size) {
		const struct key_slot *slot = &list->keys.slots[(*at)++];

		*key = slot->key & ~KEY_WEEKDAY(7);
		if (slot->value & ROW_COUNTS)
			return true;
	}
	return false;
}

void title_list_add_extra(const struct title_list *list, const struct title *title,
			  struct pubscan_event *event)
{
	const struct column_number *column = (const void *)title->extra;
	bool is_first =
		!pubscan_value_first(pubscan_value_find(pubscan_event_root(event), "extra"));

	while (column && column->value) {
		const char *text = (const char *)(column + 1);
		const char *name = list->columns[column->value - 1];

		if (is_first ||
		    !pubscan_value_find(pubscan_value_find(pubscan_event_root(event), "extra"),
					name))
			pubscan_event_add_string(event, name, text);
		column = (const void *)(text + strlen(text) + 1);
	}
}

void title_list_clear(struct title_list *list)
{
	for (size_t i = 0; i < list->n_columns; i++)
		free(list->columns[i]);
	free(list->columns);
	free(list->keys.slots);
	free(list->pool.bytes);
	free(list->path);
	pubscan_event_free(list->layout);
}
