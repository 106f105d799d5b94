// SPDX-License-Identifier: MIT
#include "afresh.h"

#include <errno.h>
#include <limits.h>

#include "core/common/date_text.h"
#include "core/deliveries/doubts.h"
#include "host/event/field.h"
#include "desk/rules/share.h"
#include "desk/store/days.h"
#include "desk/store/family.h"
#include "desk/store/preferences.h"
#include "desk/store/records.h"
#include "identify.h"

/* A reader judges more than so many in a private file, as a trial has to fit into memory. */
#define TRIAL_DELIVERIES 30000

/**
 * struct review - one pass over a tally
 * @first_day: from days_oldest_open()
 * @changed: how many copies are judged otherwise
 * @stored: for each delivery, whether the family that it is the first of has been stored
 */
struct review {
	struct tally *tally;
	const struct pubscan_options *options;
	struct judgement judgement;
	int first_day;
	enum afresh_scope scope;
	bool *stored;
	const struct interruption *interruption;
	unsigned int steps;
	int64_t changed;
};

static int take_step(struct review *review)
{
	const struct interruption *interruption = review->interruption;

	return interruption && ++review->steps % 16 == 0 &&
			       interruption->is_due(interruption->data) ?
		       -EINTR :
		       0;
}

/* By the delivery's own dates. 0 if it has none. */
static int last_day(const struct delivery *delivery)
{
	return delivery->deadline ?: delivery->recall ? delivery->recall + RECALL_DAYS : 0;
}

/* An issue whose day on sale is unknown may have come at any time after the one @before it. */
static int find_first_day(const struct judgement *judgement, const struct delivery *before)
{
	struct delivery dated = *judgement->delivery;
	int day, earliest = before ? before->recall ?: before->since + 1 : 0;

	dated.since = dated.since ?: date_text_day(field_text(judgement->event, "issue_start"));
	day = delivery_first_day(&dated);
	earliest = earliest < dated.since ? earliest : dated.since;
	return dated.on_sale || day > earliest ? day : earliest;
}

static struct tally_line describe_delivery(const struct review *review)
{
	const struct judgement *judgement = &review->judgement;
	const struct pubscan_event *event = judgement->event;
	const struct delivery *delivery = judgement->delivery;

	return (struct tally_line){
		.supplier = field_text(event, "supplier"),
		.title = field_text(event, "title"),
		.code = judgement->label,
		.gtin = field_text(event, "gtin"),
		.addon = field_text(event, "addon"),
		.issue = field_text(event, "issue"),
		.issue_start = field_text(event, "issue_start"),
		.price = field_text(event, "price"),
		.net_price = judgement->net_price,
		.currency = field_text(event, "currency"),
		.deadline = field_text(event, "deadline"),
		.doubt = doubts_describe(delivery->doubts),
		.article = deliveries_text(review->options->deliveries, delivery->article) ?: "",
	};
}

static int store_delivery(struct review *review, size_t position, int first_day,
			  struct identity identity)
{
	const struct judgement *judgement = &review->judgement;
	const struct delivery *delivery = judgement->delivery;
	char place[NAME_MAX + 16], on_sale[CALENDAR_TEXT_SIZE] = "";
	int due_from = judge_due_from(judgement);
	struct stored_delivery row = {
		describe_delivery(review),
		{ .issue = delivery->since,
		  .first_day = first_day,
		  .off_sale = date_text_day(field_text(judgement->event, "off_sale")),
		  .due_from = due_from == DAY_NEVER ? 0 : due_from,
		  .delivered = delivery->copies,
		  .taken_off = delivery->taken_off },
		.family = judgement->family,
		.sent_before = -1,
		.position = (int)position,
		.any_variant = delivery->key & DELIVERY_ISSN,
		.is_never_due = due_from == DAY_NEVER,
	};

	snprintf(
		place, sizeof(place), "%s:%08u",
		basename(
			deliveries_text(review->options->deliveries, delivery->recall_file ?: delivery->file) ?:
				""),
		delivery->recall_line ?: delivery->line);
	if (judgement->shares_barcode && delivery->since)
		calendar_format(delivery->since, on_sale);
	if (delivery->recall && !delivery->deadline)
		row.consignment.old_after = delivery->recall + COME_ROUND_DAYS;
	row.line.place = place;
	row.line.on_sale = on_sale;
	row.line.delivery = identity.first_line;
	row.line.issue_id = identity.issue;
	TRY(sql_insert(&review->tally->sql, &deliveries_table, &row));
	return 0;
}

/* Leaves out the first issues if they, and the next, were over long before any open copy. */
static const struct delivery *skip_old_issues(const struct review *review,
					      const struct delivery *first, size_t count)
{
	const struct delivery *kept = first;
	int long_ago = review->first_day - COME_ROUND_DAYS;

	for (const struct delivery *each = first; each < first + count; each++) {
		if (each->since >= long_ago || last_day(each) >= long_ago)
			break;
		kept = each->since == kept->since ? kept : each;
	}
	return kept;
}

static int store_family(struct review *review, const struct delivery *delivery, const char *rules)
{
	struct pubscan_options options = *review->options;
	const struct delivery *before = NULL;
	size_t count;
	const struct delivery *all = deliveries_of_barcode(options.deliveries, delivery, &count),
			      *first = skip_old_issues(review, all, count), *end = all + count;
	g_autofree struct identity *identities = g_new0(struct identity, count);
	char name[FAMILY_SIZE];

	judge_name_family(first, name);
	TRY(identify_lines(&(struct identifying){ review->tally, options.deliveries, name,
						  options.on, first, end - first, identities }));
	judge_apply_rules(&options, rules);
	for (delivery = first; delivery < end; delivery++) {
		if (delivery > first && delivery[-1].since != delivery->since)
			before = delivery - 1;
		if (judge_delivery(&options, delivery, &review->judgement) < 0)
			return sql_no_memory(&review->tally->sql);
		TRY(store_delivery(review, delivery - first,
				   find_first_day(&review->judgement, before),
				   identities[delivery - first]));
	}
	return 0;
}

int afresh_store_family(struct tally *tally, const struct pubscan_options *options,
			const struct copy *copy, const struct judgement *judgement)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct review review = { .tally = tally, .options = options };

	if (!judgement->delivery ||
	    TRY(records_have_delivery(tally, judgement->family, judgement->delivery->since,
				      copy->rules)))
		return 0;
	if (pubscan_event_new(&event) < 0)
		return sql_no_memory(&tally->sql);
	review.judgement.event = event;
	review.first_day = TRY(days_oldest_open(tally, MIN(copy->picked ?: copy->day, copy->day)));
	tally->upheavals += TRY(records_forget_deliveries(tally, judgement->family));
	TRY(store_family(&review, judgement->delivery, copy->rules));
	return family_bind(tally, judgement->family);
}

static int store_family_once(struct review *review, const struct delivery *delivery,
			     const char *rules)
{
	const struct pubscan_deliveries *deliveries = review->options->deliveries;
	size_t count, first = deliveries_of_barcode(deliveries, delivery, &count) -
			      deliveries_at(deliveries, 0);

	if (review->stored[first])
		return 0;
	review->stored[first] = true;
	return store_family(review, delivery, rules);
}

/* Writes whether the @pile can be judged at all. One that came in and names a line stays on it. */
static int judge_pile(struct review *review, const struct pile *pile, bool *is_judged)
{
	struct pubscan_options options = *review->options;
	struct copy copy = { .day = pile->day,
			     .rules = pile->rules,
			     .clock_unset = pile->clock_unset,
			     .is_incoming = pile->incoming,
			     .is_librarys = site_is_library(review->tally, &options),
			     .picked = pile->picked };

	snprintf(copy.code.gtin, sizeof(copy.code.gtin), "%s", pile->gtin);
	snprintf(copy.code.addon, sizeof(copy.code.addon), "%s", pile->addon);
	*is_judged = copy.day && (!*copy.code.gtin || judge_can_take(&copy.code)) &&
		     (options.deliveries || !*pile->family);
	if (pile->incoming && pile->line) {
		options.deliveries = NULL;
		copy.is_librarys = review->tally->site == SITE_LIBRARY;
	}
	if (*is_judged && judge_copy(&options, &copy, &review->judgement) < 0)
		return sql_no_memory(&review->tally->sql);
	return 0;
}

/* The flags that a copy was counted under hold for its deliveries too. */
static int store_family_of(void *data, const struct pile *pile)
{
	struct review *review = data;
	bool is_judged;

	TRY(take_step(review));
	if (pile->incoming && pile->line)
		return 0;
	TRY(judge_pile(review, pile, &is_judged));
	return is_judged && review->judgement.delivery ?
		       store_family_once(review, review->judgement.delivery, pile->rules) :
		       0;
}

static int store_judgement(void *data, const struct pile *pile)
{
	struct review *review = data;
	bool is_judged, keeps_its_own;

	TRY(take_step(review));
	if (pile->incoming && pile->is_invoiced)
		return 0;
	TRY(judge_pile(review, pile, &is_judged));
	keeps_its_own = !pubscan_titles_count(review->options->titles) ||
			(pile->day_unsure && review->scope != AFRESH_ALL_COPIES);
	if (!is_judged ||
	    (*pile->status && !*pile->family && !review->judgement.delivery && keeps_its_own))
		return 0;
	if (TRY(piles_judge(review->tally, pile->id, &review->judgement)))
		review->changed += pile->copies;
	return 0;
}

/* The families that have copies, and those that the shelf or a note may have to list. */
static int store_families(struct review *review, int from)
{
	const struct pubscan_deliveries *deliveries = review->options->deliveries;

	TRY(records_forget_deliveries(review->tally, NULL));
	TRY(piles_visit_recent(review->tally, from, store_family_of, review));
	for (size_t i = 0; i < deliveries_count(deliveries); i++) {
		const struct delivery *delivery = deliveries_at(deliveries, i);

		if (last_day(delivery) && last_day(delivery) < review->first_day)
			continue;
		TRY(take_step(review));
		TRY(store_family_once(review, delivery, ""));
	}
	return 0;
}

static int review_all(struct review *review)
{
	struct tally *tally = review->tally;
	int from = TRY(days_listed_from(tally, review->options->on));

	/* What an older schema has left gets its lines before they change. */
	TRY(family_bind(tally, NULL));
	if (review->scope != AFRESH_ALL_ISSUES)
		review->first_day = TRY(days_oldest_open(tally, review->options->on));
	if (review->options->deliveries)
		TRY(store_families(review, from));
	TRY(piles_visit_recent(tally, from, store_judgement, review));
	TRY(family_bind(tally, NULL));
	tally->upheavals++;
	return (int)MIN(review->changed, INT32_MAX);
}

int afresh_judge_all(struct tally *tally, const struct pubscan_options *options,
		     enum afresh_scope scope, const struct interruption *interruption)
{
	g_autofree bool *stored = g_new0(bool, deliveries_count(options->deliveries) + 1);
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	if (pubscan_event_new(&event) < 0)
		return sql_no_memory(&tally->sql);
	if (tally->mode == TALLY_READ && deliveries_count(options->deliveries) > TRIAL_DELIVERIES)
		TRY(tally_make_private(tally, 0, 0));
	TRY(tally_begin(tally));
	return sql_end(&tally->sql, review_all(&(struct review){ .tally = tally,
								 .options = options,
								 .judgement.event = event,
								 .scope = scope,
								 .stored = stored,
								 .interruption = interruption }));
}
