/* SPDX-License-Identifier: MIT */
/* Title lists that lie on each other. A later list's filled cells win. */
#ifndef CORE_TITLES_LAYERS_H
#define CORE_TITLES_LAYERS_H

#include "store.h"

/**
 * struct pubscan_titles - never changes once it is loaded
 * @count: of titles, where one that is in several lists counts once
 * @hash: of the lists that have a title
 * @bad_files: how many could not be used, and @error the first one's
 */
struct pubscan_titles {
	struct title_list *lists;
	size_t n_lists, count, bad_files;
	uint64_t hash;
	int error;
};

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

/* Adds the field `extra`, for the @title that was found by @gtin. */
void titles_describe_extra(const struct pubscan_titles *titles, const char *gtin,
			   const struct title *title, struct pubscan_event *event);

/* Sets the count and the hash, once the last list is there. */
void titles_finish(struct pubscan_titles *titles);

/* Calls @visit once for each title, in no order. If it @is_stem, @gtin ends in zeros. */
typedef void (*title_visit_fn)(void *data, const char *gtin, bool is_stem,
			       const struct title *title);
void titles_visit(const struct pubscan_titles *titles, title_visit_fn visit, void *data);

#endif
