// SPDX-License-Identifier: MIT
#include "layers.h"

#include <stdio.h>
#include <stdlib.h>

#include "core/common/text.h"

/* Some of the lists, the lowest first. */
struct layers {
	const struct title_list *start, *end;
};

static struct layers all_of(const struct pubscan_titles *titles)
{
	return titles && titles->n_lists ?
		       (struct layers){ titles->lists, titles->lists + titles->n_lists } :
		       (struct layers){ 0 };
}

static void lay_over(struct title *title, struct title later)
{
	/* A price stays in its currency. */
	if (!later.price && title->price && title->currency)
		later.currency = NULL;
	title_fill_blanks(&later, title);
	*title = later;
}

/* A daily's price for one day is an exception to any list's usual price. */
static void take_days_price(struct layers layers, uint64_t key, int weekday, struct title *title)
{
	struct title day;

	for (const struct title_list *list = layers.start; list != layers.end; list++) {
		if (title_list_find_day(list, key, weekday, &day) && day.price) {
			title_list_find(list, key, weekday, &day);
			title->price = day.price;
			title->currency = day.currency ?: title->currency;
		}
	}
}

/* Returns the last list that has the @key. If that is NULL, @title is left alone. */
static const struct title_list *find_key(struct layers layers, uint64_t key, int weekday,
					 struct title *title)
{
	const struct title_list *last = NULL;
	struct title row;

	for (const struct title_list *list = layers.start; list != layers.end; list++) {
		if (!title_list_find(list, key, weekday, &row))
			continue;
		/* One day's edition of a daily does not make the title that day's. */
		if (last && key & KEY_STEM && row.weekday && row.weekday != weekday &&
		    (row.periodicity ?: title->periodicity) == DAILY) {
			row.weekday = 0;
			row.price = NULL;
		}
		if (last)
			lay_over(title, row);
		else
			*title = row;
		last = list;
	}
	if (last && title->periodicity == DAILY)
		take_days_price(layers, key, weekday, title);
	return last;
}

/* A carton has the title of the book in it, but not its price. */
static bool find_carton(struct layers layers, const char *gtin, struct title *title)
{
	char book[GTIN_SIZE];
	bool found;

	memcpy(book, gtin + 1, 12);
	identifier_add_check_digit(book);
	found = identifier_kind(book) && find_key(layers, title_gtin_key(book), 0, title);
	title->price = NULL;
	return found;
}

/*
 * Where the lists up to a variant's @own have its ISSN too, its row is an exception and stays one.
 * Otherwise it is that list's way to name the title, and a later row for the ISSN wins.
 */
static void add_issn_rows(struct layers layers, const struct title_list *own, uint64_t stem,
			  int weekday, struct title *title)
{
	struct title issn, below;

	if (!find_key(layers, stem, weekday, &issn))
		return;
	if (!find_key((struct layers){ layers.start, own + 1 }, stem, weekday, &below)) {
		lay_over(title, issn);
		return;
	}
	if (title->price && below.currency)
		issn.currency = below.currency;
	title_inherit(title, &issn);
}

static bool find_gtin(struct layers layers, const char *gtin, int weekday, struct title *title)
{
	uint64_t stem = title_stem_key(gtin);
	const struct title_list *own;

	*title = TITLE_BLANK;
	own = find_key(layers, title_gtin_key(gtin), weekday, title);
	if (own && stem && identifier_kind(gtin))
		add_issn_rows(layers, own, stem, weekday, title);
	if (own)
		return true;
	if (stem)
		return find_key(layers, stem, weekday, title);
	return strlen(gtin) == 14 && find_carton(layers, gtin, title);
}

bool titles_find_on(const struct pubscan_titles *titles, const char *gtin, int weekday,
		    struct title *title)
{
	*title = TITLE_BLANK;
	return titles && find_gtin(all_of(titles), gtin, weekday, title);
}

bool titles_has_issn(const struct pubscan_titles *titles, const char *gtin)
{
	return find_key(all_of(titles), title_stem_key(gtin), 0, &TITLE_BLANK);
}

bool titles_has_weekday_rows(const struct pubscan_titles *titles)
{
	for (size_t i = 0; titles && i < titles->n_lists; i++)
		if (titles->lists[i].has_weekday_rows)
			return true;
	return false;
}

void titles_describe_extra(const struct pubscan_titles *titles, const char *gtin,
			   const struct title *title, struct pubscan_event *event)
{
	if (!title->extra)
		return;
	pubscan_event_open(event, "extra", PUBSCAN_RECORD);
	for (size_t i = titles->n_lists; i--;) {
		const struct title_list *list = &titles->lists[i];
		struct title row = *title;

		if (titles->n_lists > 1)
			find_gtin((struct layers){ list, list + 1 }, gtin, title->weekday, &row);
		title_list_add_extra(list, &row, event);
	}
	pubscan_event_close(event);
}

/* Steps through the titles of a @list that no list below it has. */
static bool next_new_key(const struct pubscan_titles *titles, const struct title_list *list,
			 size_t *at, uint64_t *key)
{
	struct title title;

	while (title_list_next(list, at, key))
		if (!find_key((struct layers){ titles->lists, list }, *key, 0, &title))
			return true;
	return false;
}

void titles_finish(struct pubscan_titles *titles)
{
	titles->hash = KEY_HASH_START;
	for (size_t i = 0; i < titles->n_lists; i++) {
		const struct title_list *list = &titles->lists[i];
		uint64_t key;

		if (list->count)
			titles->hash = key_hash(titles->hash, &list->hash, sizeof(list->hash));
		if (!i)
			titles->count = list->count;
		for (size_t at = 0; i && next_new_key(titles, list, &at, &key);)
			titles->count++;
	}
}

void titles_visit(const struct pubscan_titles *titles, title_visit_fn visit, void *data)
{
	struct layers layers = all_of(titles);
	uint64_t key;

	for (const struct title_list *list = layers.start; list != layers.end; list++) {
		for (size_t at = 0; next_new_key(titles, list, &at, &key);) {
			struct title title = TITLE_BLANK;
			char gtin[24];

			snprintf(gtin, sizeof(gtin), key & KEY_STEM ? "%010llu000" : "%013llu",
				 (unsigned long long)(key & ~KEY_STEM));
			if (key & KEY_STEM)
				find_key(layers, key, 0, &title);
			else
				find_gtin(layers, gtin, 0, &title);
			visit(data, gtin, key & KEY_STEM, &title);
		}
	}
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

void pubscan_titles_free(struct pubscan_titles *titles)
{
	if (!titles)
		return;
	for (size_t i = 0; i < titles->n_lists; i++)
		title_list_clear(&titles->lists[i]);
	free(titles->lists);
	free(titles);
}
