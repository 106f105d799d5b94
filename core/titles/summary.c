// SPDX-License-Identifier: MIT
/* What a title list will do, for `pubscan titles check`. */
#include "core/common/event.h"
#include "store.h"

struct summary {
	int64_t named, dated, numbered, undated, priced;
};

static void count_title(void *data, const char *gtin, const struct title *title)
{
	const struct market *market = profile_market(gtin);
	const struct profile *profile = title_profile(title, gtin, NULL);
	enum kind kind = identifier_kind(identifier_gtin13(gtin));
	struct scheme scheme = { title->addon2 ?: title->addon5, NULL };
	struct summary *summary = data;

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

int pubscan_titles_describe(const struct pubscan_titles *titles, struct pubscan_event *event)
{
	struct summary summary = { 0 };

	titles_visit(titles, count_title, &summary);
	pubscan_event_clear(event);
	event_copy_fields(event, pubscan_event_root(titles_layout(titles)));
	pubscan_event_add_integer(event, "titles", (int64_t)pubscan_titles_count(titles));
	pubscan_event_add_integer(event, "named", summary.named);
	pubscan_event_add_integer(event, "dated", summary.dated);
	pubscan_event_add_integer(event, "numbered", summary.numbered);
	pubscan_event_add_integer(event, "undated", summary.undated);
	pubscan_event_add_integer(event, "priced", summary.priced);
	return event_finish(event);
}
