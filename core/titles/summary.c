// SPDX-License-Identifier: MIT
/* What a title list will do, for `pubscan titles check`. */
#include "core/common/event.h"
#include "layers.h"

struct summary {
	int64_t named, dated, numbered, undated, undated_issns, priced;
};

static void count_title(void *data, const char *gtin, bool is_stem, const struct title *title)
{
	const struct market *market = profile_market(gtin);
	const struct profile *profile = title_profile(title, gtin, NULL);
	enum kind kind = identifier_kind(identifier_gtin13(gtin));
	struct scheme scheme = { title->addon2 ?: title->addon5, NULL };
	struct summary *summary = data;

	summary->undated_issns +=
		is_stem && kind == KIND_PERIODICAL && !title->periodicity && !scheme.pattern;
	summary->named += title->name != NULL;
	summary->priced += title->price || market->price.currency;
	if (kind == KIND_BOOK || kind == KIND_MUSIC)
		return;
	if (market->date.pattern)
		scheme = profile_has_date_in_code(gtin) ? market->date : (struct scheme){ 0 };
	else if (!scheme.pattern && title->periodicity)
		scheme = *profile_scheme(profile, profile_periodicity(profile, title->periodicity),
					 "", 2);
	if (!scheme.pattern)
		summary->undated += kind || market->title_len || title->kind == KIND_PERIODICAL;
	else if (scheme_names_a_period(&scheme))
		summary->dated++;
	else
		summary->numbered++;
}

size_t pubscan_titles_undated(const struct pubscan_titles *titles)
{
	struct summary summary = { 0 };

	titles_visit(titles, count_title, &summary);
	return summary.undated_issns;
}

static int64_t add_up(const struct pubscan_titles *titles, const char *field)
{
	int64_t sum = 0;

	for (size_t i = 0; titles && i < titles->n_lists; i++)
		sum += pubscan_value_integer(
			pubscan_value_find(pubscan_event_root(titles->lists[i].layout), field));
	return sum;
}

size_t pubscan_titles_rejected(const struct pubscan_titles *titles)
{
	return add_up(titles, "bad_rows");
}

static void put_hash(struct pubscan_event *event, uint64_t hash)
{
	char text[KEY_HASH_TEXT_SIZE];

	event_put(event, "hash", key_hash_text(hash, text));
}

static void describe_files(const struct pubscan_titles *titles, struct pubscan_event *event)
{
	pubscan_event_open(event, "files", PUBSCAN_LIST);
	for (size_t i = 0; i < titles->n_lists; i++) {
		const struct title_list *list = &titles->lists[i];

		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		event_put(event, "file", list->path);
		put_hash(event, list->hash);
		pubscan_event_add_integer(event, "titles", (int64_t)list->count);
		event_copy_fields(event, pubscan_event_root(list->layout));
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
}

int pubscan_titles_describe(const struct pubscan_titles *titles, struct pubscan_event *event)
{
	struct summary summary = { 0 };

	titles_visit(titles, count_title, &summary);
	pubscan_event_clear(event);
	if (titles->n_lists == 1) {
		event_copy_fields(event, pubscan_event_root(titles->lists->layout));
	} else {
		pubscan_event_add_integer(event, "bad_rows", add_up(titles, "bad_rows"));
		pubscan_event_add_integer(event, "bad_cells", add_up(titles, "bad_cells"));
	}
	describe_files(titles, event);
	put_hash(event, titles->hash);
	pubscan_event_add_integer(event, "titles", (int64_t)pubscan_titles_count(titles));
	pubscan_event_add_integer(event, "named", summary.named);
	pubscan_event_add_integer(event, "dated", summary.dated);
	pubscan_event_add_integer(event, "numbered", summary.numbered);
	pubscan_event_add_integer(event, "undated", summary.undated);
	pubscan_event_add_integer(event, "priced", summary.priced);
	return event_finish(event);
}
