// SPDX-License-Identifier: MIT
#include "store.h"

#include <errno.h>
#include <stdlib.h>

#include "core/common/event.h"
#include "core/common/text.h"

/* A key is a GTIN's value, or with this bit, the digits that all of a title's GTINs start with. */
#define KEY_STEM (1ULL << 63)
#define FIRST_BITS 6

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

struct slot {
	uint64_t key;
	/* Where the row is in the pool, plus 1; 0 in a free slot. */
	uint32_t row;
} __attribute__((packed));

struct pubscan_titles {
	char *pool;
	size_t pool_len;
	size_t pool_size;
	struct slot *slots;
	unsigned int bits;
	size_t n_keys;
	char **columns;
	size_t n_columns;
	size_t count;
	size_t rejected;
	size_t undated;
};

#define row_strings(title)                                                                \
	{                                                                                 \
		&(title)->name, &(title)->publisher, &(title)->price, &(title)->currency, \
			&(title)->addon5                                                  \
	}

/* The slot that has @key, or the free one where it belongs. */
static struct slot *find_slot(struct slot *slots, unsigned int bits, uint64_t key)
{
	uint64_t mixed = key * 0x9e3779b97f4a7c15ULL;
	size_t at = (mixed ^ mixed >> 32) * 0x9e3779b97f4a7c15ULL >> (64 - bits);

	while (slots[at].row && slots[at].key != key)
		at = (at + 1) & (((size_t)1 << bits) - 1);
	return &slots[at];
}

static uint32_t find_row(const struct pubscan_titles *titles, uint64_t key)
{
	return find_slot(titles->slots, titles->bits, key)->row;
}

/* Keeps at least half of the slots free. */
static int grow_slots(struct pubscan_titles *titles)
{
	size_t count = (size_t)1 << titles->bits;
	struct slot *slots;

	if (titles->n_keys < count / 2)
		return 0;
	slots = calloc(2 * count, sizeof(*slots));
	if (!slots)
		return -ENOMEM;
	titles->bits++;
	for (size_t i = 0; i < count; i++)
		if (titles->slots[i].row)
			*find_slot(slots, titles->bits, titles->slots[i].key) = titles->slots[i];
	free(titles->slots);
	titles->slots = slots;
	return 0;
}

/* Returns 1 if the key is new, 0 if it was there, or -ENOMEM. */
static int add_key(struct pubscan_titles *titles, uint64_t key, uint32_t row)
{
	struct slot *slot;

	if (grow_slots(titles) < 0)
		return -ENOMEM;
	slot = find_slot(titles->slots, titles->bits, key);
	if (slot->row)
		return 0;
	*slot = (struct slot){ key, row };
	titles->n_keys++;
	return 1;
}

static uint64_t gtin_key(const char *gtin)
{
	return text_number(gtin, strlen(gtin));
}

/* The key of the digits that all of a title's GTINs share, such as the ISSN; 0 if it has none. */
static uint64_t stem_key(const char *gtin)
{
	bool issn = identifier_kind(identifier_gtin13(gtin)) == KIND_PERIODICAL;
	size_t len = issn ? VARIANT_AT : profile_market(gtin)->title_len;

	return len ? KEY_STEM | text_number(gtin, len) : 0;
}

static uint64_t code_key(const struct code *code)
{
	return code->form == FORM_ISSN ? stem_key(code->gtin) : gtin_key(code->gtin);
}

static int pool_append(struct pubscan_titles *titles, const void *bytes, size_t len)
{
	if (len > titles->pool_size - titles->pool_len) {
		size_t size = titles->pool_size + titles->pool_size / 4 + len + 4096;
		char *pool = size < UINT32_MAX ? realloc(titles->pool, size) : NULL;

		if (!pool)
			return -ENOMEM;
		titles->pool = pool;
		titles->pool_size = size;
	}
	memcpy(titles->pool + titles->pool_len, bytes, len);
	titles->pool_len += len;
	return 0;
}

static int append_text(struct pubscan_titles *titles, const char *text)
{
	return pool_append(titles, text, strlen(text) + 1);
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
	int r = pool_append(titles, &head, sizeof(head));

	for (size_t i = 0; i < ARRAY_SIZE(strings) && !r; i++)
		r = append_text(titles, *strings[i] ?: "");
	return r;
}

static int pack_extra(struct pubscan_titles *titles, const struct title_row *row)
{
	for (size_t i = 0; i < row->n_extra; i++) {
		struct column_number column = { i + 1 };

		/* A column with no name holds a tool's row numbers. */
		if (*row->extra[i] && *titles->columns[i] &&
		    (pool_append(titles, &column, sizeof(column)) ||
		     append_text(titles, row->extra[i])))
			return -ENOMEM;
	}
	return pool_append(titles, &(struct column_number){ 0 }, sizeof(struct column_number));
}

static const struct head *head_of(const struct pubscan_titles *titles, uint32_t row)
{
	return (const void *)(titles->pool + row - 1);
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

	return memcmp(titles->pool + row - 1 + skip, titles->pool + last - 1 + skip,
		      titles->pool_len - (last - 1) - skip) == 0;
}

static int add_keys(struct pubscan_titles *titles, const struct title_row *row, uint32_t at)
{
	bool is_new = false;

	for (const struct code *code = row->codes; code < row->codes + row->n_codes; code++) {
		int r = add_key(titles, code_key(code), at);

		is_new |= r > 0;
		/* A press code changes with the price or the month, and the title stays. */
		if (r >= 0 && profile_market(code->gtin)->title_len)
			r = add_key(titles, stem_key(code->gtin), at);
		if (r < 0)
			return r;
	}
	titles->count += is_new;
	titles->undated += is_new && row->codes->form == FORM_ISSN && !row->title.periodicity &&
			   !*(row->title.addon5 ?: "");
	return 0;
}

int titles_add(struct pubscan_titles *titles, const struct title_row *row, unsigned long *other)
{
	uint32_t at = titles->pool_len + 1;
	int r = pack_title(titles, &row->title, row->line);

	for (size_t i = 0; i < row->n_codes && !r; i++) {
		uint32_t earlier = find_row(titles, code_key(&row->codes[i]));

		if (earlier && !says_the_same(titles, earlier, at)) {
			*other = head_of(titles, earlier)->line;
			titles->pool_len = at - 1;
			return -EEXIST;
		}
	}
	return r ?: pack_extra(titles, row) ?: add_keys(titles, row, at);
}

/* A variant's row need only say what differs from its ISSN's. */
static void inherit_from_issn(struct title *title, const struct title *issn)
{
	title->name = title->name ?: issn->name;
	title->publisher = title->publisher ?: issn->publisher;
	title->profile = title->profile ?: issn->profile;
	title->extra = title->extra ?: issn->extra;
	/* A daily's monthly supplement keeps none of the daily's dates or price. */
	if (title->periodicity && title->periodicity != issn->periodicity)
		return;
	title->periodicity = issn->periodicity;
	title->weekday = title->weekday ?: issn->weekday;
	title->addon5 = title->addon5 ?: issn->addon5;
	title->price = title->price ?: issn->price;
	title->currency = title->currency ?: issn->currency;
	if (title->lead == LEAD_DEFAULT)
		title->lead = issn->lead;
	if (!title->has_off_sale_days)
		title->off_sale_days = issn->off_sale_days;
}

/* A carton has the title of the book in it, but not its price. */
static bool find_carton(const struct pubscan_titles *titles, const char *gtin, struct title *title)
{
	char book[GTIN_SIZE];
	uint32_t row;

	memcpy(book, gtin + 1, 12);
	identifier_add_check_digit(book);
	row = identifier_kind(book) ? find_row(titles, gtin_key(book)) : 0;
	if (row)
		unpack_title(head_of(titles, row), title);
	title->price = NULL;
	return row;
}

bool titles_find(const struct pubscan_titles *titles, const char *gtin, struct title *title)
{
	uint32_t own, stem;
	struct title issn;

	*title = TITLE_BLANK;
	if (!titles)
		return false;
	own = find_row(titles, gtin_key(gtin));
	stem = stem_key(gtin) ? find_row(titles, stem_key(gtin)) : 0;
	if (!own && !stem)
		return strlen(gtin) == 14 && find_carton(titles, gtin, title);
	unpack_title(head_of(titles, own ?: stem), title);
	if (own && stem && identifier_kind(gtin)) {
		unpack_title(head_of(titles, stem), &issn);
		inherit_from_issn(title, &issn);
	}
	return true;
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

	if (!titles)
		return NULL;
	titles->bits = FIRST_BITS;
	titles->slots = calloc(1U << FIRST_BITS, sizeof(*titles->slots));
	if (titles->slots)
		return titles;
	free(titles);
	return NULL;
}

void titles_set_columns(struct pubscan_titles *titles, char **names, size_t count)
{
	titles->columns = names;
	titles->n_columns = count;
}

void titles_count_rejected(struct pubscan_titles *titles)
{
	titles->rejected++;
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
	return titles ? titles->rejected : 0;
}

void pubscan_titles_free(struct pubscan_titles *titles)
{
	if (!titles)
		return;
	for (size_t i = 0; i < titles->n_columns; i++)
		free(titles->columns[i]);
	free(titles->columns);
	free(titles->slots);
	free(titles->pool);
	free(titles);
}
