/* SPDX-License-Identifier: MIT */
/* The loaded title list: packed rows behind a hash table. */
#ifndef CORE_TITLES_STORE_H
#define CORE_TITLES_STORE_H

#include "core/identifier/possible_codes.h"
#include "core/issue/profile.h"

/**
 * struct title - one row; what it leaves blank is NULL or 0
 * @lead: LEAD_DEFAULT if blank
 * @has_off_sale_days: tells a 0 from a blank
 * @extra: the other columns, for titles_describe_extra()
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

/* NULL if memory is short. */
struct pubscan_titles *titles_new(void);

/* Takes over @names, the names of all @count columns, each on the heap as the array is. */
void titles_set_columns(struct pubscan_titles *titles, char **names, size_t count);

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
int titles_add(struct pubscan_titles *titles, const struct title_row *row, unsigned long *other);

/* Holds what table_describe() said of the file. */
struct pubscan_event *titles_layout(const struct pubscan_titles *titles);

/*
 * Fills @title, which borrows from @titles, or blanks it and is false. @titles may be NULL.
 * @weekday, unless it is 0, picks among a daily's rows.
 */
bool titles_find_on(const struct pubscan_titles *titles, const char *gtin, int weekday,
		    struct title *title);

static inline bool titles_find(const struct pubscan_titles *titles, const char *gtin,
			       struct title *title)
{
	return titles_find_on(titles, gtin, 0, title);
}

/* Whether there is a row for the whole ISSN of the 977 code @gtin. */
bool titles_has_issn(const struct pubscan_titles *titles, const char *gtin);
bool titles_has_weekday_rows(const struct pubscan_titles *titles);

/* Calls @visit once for each title, in no order. An ISSN's @gtin has no right check digit. */
typedef void (*title_visit_fn)(void *data, const char *gtin, const struct title *title);
void titles_visit(const struct pubscan_titles *titles, title_visit_fn visit, void *data);

void titles_describe_extra(const struct pubscan_titles *titles, const struct title *title,
			   struct pubscan_event *event);

/* The row's own profile, or else the one that is @given, or else that of the code's market. */
static inline const struct profile *title_profile(const struct title *title, const char *gtin,
						  const struct profile *given)
{
	return title->profile ?: profile_choose(gtin, given);
}

#endif
