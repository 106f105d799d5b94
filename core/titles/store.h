/* SPDX-License-Identifier: MIT */
/* One title list: packed rows behind a hash table. */
#ifndef CORE_TITLES_STORE_H
#define CORE_TITLES_STORE_H

#include "core/common/buffer.h"
#include "core/common/key_map.h"
#include "core/identifier/possible_codes.h"
#include "core/issue/profile.h"

/**
 * struct title - one row; what it leaves blank is NULL or 0
 * @lead: LEAD_DEFAULT if blank
 * @has_off_sale_days: tells a 0 from a blank
 * @extra: the other columns, for title_list_add_extra()
 */
struct title {
	const char *name;
	const char *publisher;
	const char *price;
	const char *currency;
	const char *addon2;
	const char *addon5;
	const struct profile *profile;
	enum periodicity periodicity;
	enum kind kind;
	int weekday;
	int lead;
	int off_sale_days;
	bool has_off_sale_days;
	const char *extra;
};

#define TITLE_BLANK ((struct title){ .lead = LEAD_DEFAULT })

/* A key is a GTIN's value, or with this bit, the digits that all of a title's GTINs start with. */
#define KEY_STEM (1ULL << 63)

/**
 * struct title_list - one file's rows; starts zeroed, and owns all that it points to
 * @hash: of the file's bytes
 * @columns: the names of all @n_columns
 * @layout: what table_describe() said of the file
 */
struct title_list {
	char *path;
	uint64_t hash;
	char **columns;
	size_t n_columns;
	struct pubscan_event *layout;

	struct buffer pool;
	struct key_map keys;
	bool has_weekday_rows;
	size_t count;
};

void title_list_clear(struct title_list *list);

uint64_t title_gtin_key(const char *gtin);

/* The key of the digits that all of a title's GTINs share, such as the ISSN; 0 if it has none. */
uint64_t title_stem_key(const char *gtin);

/**
 * struct title_row - what to add
 * @codes: all that the row is found by; a FORM_ISSN covers its variants
 * @extra: for each of the first @n_extra columns, the text to pass on, or ""
 */
struct title_row {
	struct title title;
	const struct code *codes;
	size_t n_codes;
	const char *const *extra;
	size_t n_extra;
	unsigned long line;
};

/*
 * A row that says the same again changes nothing. If one of its codes conflicts with an earlier
 * row, *@other is that row's line, else 0. -EEXIST if that leaves the row no code.
 */
int title_list_add(struct title_list *list, const struct title_row *row, unsigned long *other);

/* Joins the rows of one @key, and leaves @title alone if there are none. It borrows from @list. */
bool title_list_find(const struct title_list *list, uint64_t key, int weekday, struct title *title);

/* The same for only the row of that @weekday. */
bool title_list_find_day(const struct title_list *list, uint64_t key, int weekday,
			 struct title *title);

/* Steps *@at, which starts at 0, through one key of each title. False at the end. */
bool title_list_next(const struct title_list *list, size_t *at, uint64_t *key);

/* Adds those of a @title's other columns to the open record that it does not have yet. */
void title_list_add_extra(const struct title_list *list, const struct title *title,
			  struct pubscan_event *event);

/* Gives @title the cells of @other that it leaves blank. */
void title_fill_blanks(struct title *title, const struct title *other);

/* The same for a variant's or a weekday's row, which need only say what differs. */
void title_inherit(struct title *title, const struct title *general);

/* The row's own profile, or else the one that is @given, or else that of the code's market. */
static inline const struct profile *title_profile(const struct title *title, const char *gtin,
						  const struct profile *given)
{
	return title->profile ?: profile_choose(gtin, given);
}

#endif
