// SPDX-License-Identifier: MIT
#include "afresh.h"

#include <errno.h>
#include <limits.h>

#include "core/common/date_text.h"
#include "core/deliveries/doubts.h"
#include "host/event/field.h"
#include "desk/rules/share.h"

/**
 * struct review - one pass over a tally
 * @first_day: that of its first open copy, or today if that is earlier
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

static int store_delivery(struct review *review, size_t position, int first_day)
{
	const struct judgement *judgement = &review->judgement;
	const struct pubscan_event *event = judgement->event;
	const struct delivery *delivery = judgement->delivery;
	const struct pubscan_deliveries *all = review->options->deliveries;
	int due_from = judge_due_from(judgement);
	char place[NAME_MAX + 16];

	snprintf(place, sizeof(place), "%s:%08u",
		 basename(deliveries_text(all, delivery->recall_file ?: delivery->file) ?: ""),
		 delivery->recall_line ?: delivery->line);
	return (int)sql_run(
		&review->tally->sql,
		"INSERT INTO deliveries (family, position, since, any_variant, first_day, off_sale, "
		"  due_from, old_after, delivered, supplier, title, code, gtin, addon, issue, "
		"  issue_start, on_sale, price, net_price, currency, deadline, doubt, article, place, "
		"  came, topped_up, taken_off) "
		"VALUES (?, ?, ?, ?, ?, ?, iif(?, coalesce(?, ''), NULL), ?, nullif(?, -1), ?, ?, ?, ?, "
		"  ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
		"tiiidtidditttttttdtttttttddi", judgement->family, (int64_t)position,
		(int64_t)delivery->since, (int64_t) !!(delivery->key & DELIVERY_ISSN), first_day,
		field_text(event, "off_sale"), (int64_t)(due_from != DAY_NEVER),
		due_from == DAY_NEVER ? 0 : due_from,
		delivery->recall && !delivery->deadline ? delivery->recall + COME_ROUND_DAYS : 0,
		(int64_t)delivery->copies, field_text(event, "supplier"),
		field_text(event, "title"), judgement->label, field_text(event, "gtin"),
		field_text(event, "addon"), field_text(event, "issue"),
		field_text(event, "issue_start"), judgement->shares_barcode ? delivery->since : 0,
		field_text(event, "price"), judgement->net_price, field_text(event, "currency"),
		field_text(event, "deadline"), doubts_describe(delivery->doubts),
		deliveries_text(all, delivery->article) ?: "", place, delivery->on_sale,
		delivery->topped_up, (int64_t)delivery->taken_off);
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
	const struct delivery *end, *before = NULL;
	struct pubscan_options options = *review->options;
	size_t count;
	const struct delivery *first = deliveries_of_barcode(options.deliveries, delivery, &count);

	end = first + count;
	first = skip_old_issues(review, first, count);
	judge_apply_rules(&options, rules);
	for (delivery = first; delivery < end; delivery++) {
		if (delivery > first && delivery[-1].since != delivery->since)
			before = delivery - 1;
		if (judge_delivery(&options, delivery, &review->judgement) < 0)
			return sql_no_memory(&review->tally->sql);
		TRY(store_delivery(review, delivery - first,
				   find_first_day(&review->judgement, before)));
	}
	return 0;
}

static int find_first_open_day(struct review *review, int today)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	TRY(sql_query(&review->tally->sql, &row,
		      "SELECT min(coalesce(min(day), ?1), ?1) FROM judgements CROSS JOIN copies "
		      "USING (id) WHERE NOT undone AND NOT clock_unset",
		      "d", today));
	TRY(sql_step(&review->tally->sql, row));
	review->first_day = sql_day(row, 0);
	return 0;
}

int afresh_store_family(struct tally *tally, const struct pubscan_options *options,
			const struct copy *copy, const struct judgement *judgement)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct review review = { .tally = tally, .options = options };

	/* The first copy may bring rules that the deliveries were not stored with. */
	if (!judgement->delivery ||
	    TRY(sql_run(&tally->sql,
			"SELECT 1 FROM deliveries WHERE family = ?1 AND since = ?2 AND (?3 = '' OR "
			"EXISTS (SELECT 1 FROM judgements WHERE family = ?1 AND family <> ''))",
			"tit", judgement->family, (int64_t)judgement->delivery->since,
			copy->rules)))
		return 0;
	if (pubscan_event_new(&event) < 0)
		return sql_no_memory(&tally->sql);
	review.judgement.event = event;
	TRY(find_first_open_day(&review, copy->day));
	tally->upheavals +=
		TRY(sql_run(&tally->sql, "DELETE FROM deliveries WHERE family = ? RETURNING 1", "t",
			    judgement->family));
	return store_family(&review, judgement->delivery, copy->rules);
}

int afresh_store_judgement(struct tally *tally, int64_t id, const char *barcode,
			   const struct judgement *judgement)
{
	const struct pubscan_event *event = judgement->event;

	return (int)sql_run(
		&tally->sql,
		"INSERT INTO judgements (id, barcode, family, since, status, is_final, code, title, "
		"  issue, issue_start, price, currency) "
		"VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12) "
		"ON CONFLICT (id) DO UPDATE "
		"SET (family, since, status, is_final, title, issue, issue_start, price, currency) "
		"  = (?3, ?4, ?5, ?6, ?8, ?9, ?10, ?11, ?12), day_unsure = 0, "
		"  was_delivered = was_delivered OR family <> '' "
		"WHERE (family, since, status, title, issue, issue_start, price, currency) "
		"  IS NOT (?3, ?4, ?5, ?8, ?9, ?10, ?11, ?12) OR (is_final <> ?6 AND ?3 <> '') "
		"RETURNING 1",
		"ittititttttt", id, barcode, judgement->family,
		(int64_t)(judgement->delivery ? judgement->delivery->since : 0), judgement->status,
		(int64_t)judgement->is_final, judgement->label, field_text(event, "title"),
		field_text(event, "issue"), field_text(event, "issue_start"),
		field_text(event, "price"), field_text(event, "currency"));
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

/* Returns how many copies changed. */
static int judge_row(struct review *review, sqlite3_stmt *row)
{
	struct copy copy = { .day = sql_day(row, 3),
			     .rules = sql_text(row, 4),
			     .clock_unset = sqlite3_column_int(row, 5),
			     .is_incoming = sqlite3_column_int(row, 9),
			     .was_of = sqlite3_column_int(row, 10),
			     .picked = sql_day(row, 11) };
	const struct judgement *judgement = &review->judgement;
	bool had_delivery = sqlite3_column_int(row, 6), changed;

	snprintf(copy.code.gtin, sizeof(copy.code.gtin), "%s", sql_text(row, 1));
	snprintf(copy.code.addon, sizeof(copy.code.addon), "%s", sql_text(row, 2));
	if (!copy.day || !judge_can_take(&copy.code) ||
	    (had_delivery && !deliveries_count(review->options->deliveries)))
		return 0;
	if (judge_copy(review->options, &copy, &review->judgement) < 0)
		return sql_no_memory(&review->tally->sql);
	if (!judgement->delivery && !had_delivery &&
	    (!pubscan_titles_count(review->options->titles) ||
	     (review->scope != AFRESH_ALL_COPIES && sqlite3_column_int(row, 7))))
		return 0;
	changed = TRY(
		afresh_store_judgement(review->tally, sqlite3_column_int64(row, 0), "", judgement));
	if (judgement->delivery)
		TRY(store_family_once(review, judgement->delivery, copy.rules));
	return changed ? sqlite3_column_int(row, 8) : 0;
}

static int judge_copies(struct review *review)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;
	struct sql *sql = &review->tally->sql;
	int64_t changed = 0;

	TRY(sql_query(sql, &select,
		      "SELECT id, gtin, addon, day, rules, clock_unset, family <> '', day_unsure, "
		      "  quantity, incoming, iif(family = '', -was_delivered, since), picked "
		      "FROM judgements CROSS JOIN copies USING (id) "
		      "WHERE NOT undone ORDER BY id",
		      ""));
	while (TRY(sql_step(sql, select))) {
		TRY(take_step(review));
		changed += TRY(judge_row(review, select));
	}
	return changed < INT32_MAX ? (int)changed : INT32_MAX;
}

/* Stores the families that have copies, and those that the shelf or a note may have to list. */
static int review_all(struct review *review)
{
	const struct pubscan_deliveries *deliveries = review->options->deliveries;
	int changed;

	TRY(find_first_open_day(review, review->options->on));
	if (review->scope == AFRESH_ALL_ISSUES)
		review->first_day = 0;
	if (deliveries_count(deliveries))
		TRY(sql_execute(&review->tally->sql, "DELETE FROM deliveries"));
	changed = TRY(judge_copies(review));
	for (size_t i = 0; i < deliveries_count(deliveries); i++) {
		const struct delivery *delivery = deliveries_at(deliveries, i);

		if (last_day(delivery) && last_day(delivery) < review->first_day)
			continue;
		TRY(take_step(review));
		TRY(store_family_once(review, delivery, ""));
	}
	review->tally->upheavals++;
	return changed;
}

int afresh_judge_all(struct tally *tally, const struct pubscan_options *options,
		     enum afresh_scope scope, const struct interruption *interruption)
{
	CLEANUP(freep)
	bool *stored = calloc(deliveries_count(options->deliveries) + 1, sizeof(*stored));
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	if (!stored || pubscan_event_new(&event) < 0)
		return sql_no_memory(&tally->sql);
	TRY(tally_begin(tally));
	return sql_end(&tally->sql, review_all(&(struct review){ .tally = tally,
								 .options = options,
								 .judgement.event = event,
								 .scope = scope,
								 .stored = stored,
								 .interruption = interruption }));
}
