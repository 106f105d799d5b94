// SPDX-License-Identifier: MIT
#include "store.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/common/buffer.h"
#include "core/common/event.h"
#include "core/common/key_map.h"
#include "core/common/text.h"
#include "core/table/values.h"

/* A key is a GTIN's value, or with this bit, the digits that all of a title's GTINs start with. */
#define KEY_STEM (1ULL << 63)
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

struct pubscan_titles {
	struct buffer pool;
	struct key_map keys;
	bool has_weekday_rows;
	char **columns;
	size_t n_columns;
	size_t count;
	size_t undated;
	struct pubscan_event *layout;
};

#define row_strings(title)                                                                \
	{                                                                                 \
		&(title)->name, &(title)->publisher, &(title)->price, &(title)->currency, \
			&(title)->addon5, &(title)->addon2                                \
	}

static uint32_t find_row(const struct pubscan_titles *titles, uint64_t key)
{
	return key_map_get(&titles->keys, key) & ~ROW_COUNTS;
}

/* The earliest of the rows for one weekday that @key has, and their *@count. */
static uint32_t find_weekday_rows(const struct pubscan_titles *titles, uint64_t key, int *count)
{
	uint32_t first = 0;

	*count = 0;
	for (int weekday = 1; weekday <= 7 && titles->has_weekday_rows; weekday++) {
		uint32_t row = find_row(titles, key | KEY_WEEKDAY(weekday));

		*count += row != 0;
		if (row && (!first || row < first))
			first = row;
	}
	return first;
}

static uint64_t gtin_key(const char *gtin)
{
	return text_number(gtin, strlen(gtin));
}

/* The key of the digits that all of a title's GTINs share, such as the ISSN; 0 if it has none. */
static uint64_t stem_key(const char *gtin)
{
	size_t len = profile_stem_len(gtin);

	return len ? KEY_STEM | text_number(gtin, len) : 0;
}

static uint64_t code_key(const struct code *code)
{
	return code->form == FORM_ISSN ? stem_key(code->gtin) : gtin_key(code->gtin);
}

static int pack_title(struct pubscan_titles *titles, const struct title *title, unsigned long line)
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
	int r = buffer_append(&titles->pool, &head, sizeof(head));

	for (size_t i = 0; i < ARRAY_SIZE(strings) && !r; i++)
		r = buffer_append_text(&titles->pool, *strings[i] ?: "");
	return r;
}

static int pack_extra(struct pubscan_titles *titles, const struct title_row *row)
{
	for (size_t i = 0; i < row->n_extra; i++) {
		struct column_number column = { i + 1 };

		/* A column with no name holds a tool's row numbers. */
		if (*row->extra[i] && *titles->columns[i] &&
		    (buffer_append(&titles->pool, &column, sizeof(column)) ||
		     buffer_append_text(&titles->pool, row->extra[i])))
			return -ENOMEM;
	}
	return buffer_append(&titles->pool, &(struct column_number){ 0 },
			     sizeof(struct column_number));
}

static const struct head *head_of(const struct pubscan_titles *titles, uint32_t row)
{
	return (const void *)(titles->pool.bytes + row - 1);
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
static bool says_the_same(const struct pubscan_titles *titles, uint32_t row, uint32_t last)
{
	size_t skip = offsetof(struct head, profile);

	return memcmp(titles->pool.bytes + row - 1 + skip, titles->pool.bytes + last - 1 + skip,
		      titles->pool.len - (last - 1) - skip) == 0;
}

/* Returns whether the title is new, or -ENOMEM. */
static int add_keys(struct pubscan_titles *titles, const struct code *code, int weekday,
		    uint32_t at, bool counted)
{
	uint64_t key = code_key(code), stem = stem_key(code->gtin) | KEY_WEEKDAY(weekday);
	int others, r;
	bool is_new =
		!counted && !find_row(titles, key) && !find_weekday_rows(titles, key, &others);

	r = key_map_set(&titles->keys, key | KEY_WEEKDAY(weekday), at | (is_new ? ROW_COUNTS : 0));
	/* A press code changes with the price or the month, and the title stays. */
	if (r == 0 && profile_market(code->gtin)->title_len && !find_row(titles, stem))
		r = key_map_set(&titles->keys, stem, at);
	titles->has_weekday_rows |= weekday != 0;
	return r ?: is_new;
}

int titles_add(struct pubscan_titles *titles, const struct title_row *row, unsigned long *other)
{
	const struct title *title = &row->title;
	uint32_t at = titles->pool.len + 1;
	bool is_free[ROW_CODES_MAX], any_free = false, counted = false;
	int r = at >= ROW_COUNTS ? -ENOMEM : pack_title(titles, title, row->line);

	*other = 0;
	for (size_t i = 0; i < row->n_codes && !r; i++) {
		uint32_t earlier =
			find_row(titles, code_key(&row->codes[i]) | KEY_WEEKDAY(title->weekday));

		is_free[i] = !earlier;
		any_free |= !earlier;
		if (earlier && !says_the_same(titles, earlier, at))
			*other = head_of(titles, earlier)->line;
	}
	if (r < 0 || !any_free) {
		titles->pool.len = at - 1;
		return r ?: *other ? -EEXIST : 0;
	}
	r = pack_extra(titles, row);
	for (size_t i = 0; i < row->n_codes && r >= 0; i++) {
		r = is_free[i] ? add_keys(titles, &row->codes[i], title->weekday, at, counted) : 0;
		counted |= r > 0;
	}
	titles->count += counted;
	titles->undated += counted && row->codes->form == FORM_ISSN && !title->periodicity &&
			   !*title->addon5 && !*title->addon2;
	return r < 0 ? r : 0;
}

/* A variant's or a weekday's row need only say what differs from the general one. */
static void inherit_blanks(struct title *title, const struct title *general)
{
	title->name = title->name ?: general->name;
	title->publisher = title->publisher ?: general->publisher;
	title->profile = title->profile ?: general->profile;
	title->extra = title->extra ?: general->extra;
	title->kind = title->kind ?: general->kind;
	/* A daily's monthly supplement keeps none of the daily's dates or price. */
	if (title->periodicity && title->periodicity != general->periodicity)
		return;
	title->periodicity = general->periodicity;
	title->weekday = title->weekday ?: general->weekday;
	title->addon2 = title->addon2 ?: general->addon2;
	title->addon5 = title->addon5 ?: general->addon5;
	title->price = title->price ?: general->price;
	title->currency = title->currency ?: general->currency;
	if (title->lead == LEAD_DEFAULT)
		title->lead = general->lead;
	if (!title->has_off_sale_days) {
		title->off_sale_days = general->off_sale_days;
		title->has_off_sale_days = general->has_off_sale_days;
	}
}

/* Joins the rows of one @key. Leaves @title alone if there are none. */
static bool find_by_key(const struct pubscan_titles *titles, uint64_t key, int weekday,
			struct title *title)
{
	uint32_t general = find_row(titles, key);
	uint32_t own = weekday ? find_row(titles, key | KEY_WEEKDAY(weekday)) : 0;
	int count = 0;
	uint32_t row = own ?: general ?: find_weekday_rows(titles, key, &count);
	struct title rest;

	if (!row)
		return false;
	unpack_title(head_of(titles, row), title);
	if (own && general) {
		unpack_title(head_of(titles, general), &rest);
		inherit_blanks(title, &rest);
	}
	/* Another weekday's row names the title, but its price is not this day's. */
	if (count > 1 || (count && weekday && key & KEY_STEM))
		title->price = NULL;
	if (count > 1)
		title->weekday = 0;
	return true;
}

/* A carton has the title of the book in it, but not its price. */
static bool find_carton(const struct pubscan_titles *titles, const char *gtin, struct title *title)
{
	char book[GTIN_SIZE];
	bool found;

	memcpy(book, gtin + 1, 12);
	identifier_add_check_digit(book);
	found = identifier_kind(book) && find_by_key(titles, gtin_key(book), 0, title);
	title->price = NULL;
	return found;
}

bool titles_find_on(const struct pubscan_titles *titles, const char *gtin, int weekday,
		    struct title *title)
{
	uint64_t stem = stem_key(gtin);
	struct title issn;

	*title = TITLE_BLANK;
	if (!titles)
		return false;
	if (!find_by_key(titles, gtin_key(gtin), weekday, title))
		return stem ? find_by_key(titles, stem, weekday, title) :
			      strlen(gtin) == 14 && find_carton(titles, gtin, title);
	if (stem && identifier_kind(gtin) && find_by_key(titles, stem, weekday, &issn))
		inherit_blanks(title, &issn);
	return true;
}

bool titles_has_issn(const struct pubscan_titles *titles, const char *gtin)
{
	struct title title;

	return titles && find_by_key(titles, stem_key(gtin), 0, &title);
}

bool titles_has_weekday_rows(const struct pubscan_titles *titles)
{
	return titles && titles->has_weekday_rows;
}

void titles_visit(const struct pubscan_titles *titles, title_visit_fn visit, void *data)
{
	for (size_t i = 0; i < titles->keys.size; i++) {
		uint64_t key = titles->keys.slots[i].key & ~KEY_WEEKDAY(7);
		struct title title = TITLE_BLANK;
		char gtin[24];

		if (!(titles->keys.slots[i].value & ROW_COUNTS))
			continue;
		snprintf(gtin, sizeof(gtin), key & KEY_STEM ? "%010llu000" : "%013llu",
			 (unsigned long long)(key & ~KEY_STEM));
		if (key & KEY_STEM)
			find_by_key(titles, key, 0, &title);
		else
			titles_find(titles, gtin, &title);
		visit(data, gtin, &title);
	}
}

void titles_describe_extra(const struct pubscan_titles *titles, const struct title *title,
			   struct pubscan_event *event)
{
	const struct column_number *column = (const void *)title->extra;

	if (!column)
		return;
	pubscan_event_open(event, "extra", PUBSCAN_RECORD);
	while (column->value) {
		const char *text = (const char *)(column + 1);

		pubscan_event_add_string(event, titles->columns[column->value - 1], text);
		column = (const void *)(text + strlen(text) + 1);
	}
	pubscan_event_close(event);
}

struct pubscan_titles *titles_new(void)
{
	struct pubscan_titles *titles = calloc(1, sizeof(*titles));

	if (titles && pubscan_event_new(&titles->layout) == 0)
		return titles;
	free(titles);
	return NULL;
}

void titles_set_columns(struct pubscan_titles *titles, char **names, size_t count)
{
	titles->columns = names;
	titles->n_columns = count;
}

struct pubscan_event *titles_layout(const struct pubscan_titles *titles)
{
	return titles->layout;
}

size_t pubscan_titles_count(const struct pubscan_titles *titles)
{
	return titles ? titles->count : 0;
}

int pubscan_titles_has(const struct pubscan_titles *titles, const char *gtin)
{
	size_t len = strlen(gtin);
	struct title title;

	return len && len < GTIN_SIZE && text_digits(gtin, len) == len &&
	       titles_find(titles, gtin, &title);
}

size_t pubscan_titles_undated(const struct pubscan_titles *titles)
{
	return titles ? titles->undated : 0;
}

size_t pubscan_titles_rejected(const struct pubscan_titles *titles)
{
	return titles ? pubscan_value_integer(pubscan_value_find(pubscan_event_root(titles->layout),
								 "bad_rows")) :
			0;
}

void pubscan_titles_free(struct pubscan_titles *titles)
{
	if (!titles)
		return;
	for (size_t i = 0; i < titles->n_columns; i++)
		free(titles->columns[i]);
	free(titles->columns);
	free(titles->keys.slots);
	free(titles->pool.bytes);
	pubscan_event_free(titles->layout);
	free(titles);
}
