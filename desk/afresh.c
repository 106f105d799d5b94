// SPDX-License-Identifier: MIT
#include "afresh.h"

#include <errno.h>

#include "core/common/date_text.h"
#include "desk/store/schema.h"
#include "host/event/field.h"
#include "status.h"

/**
 * struct review - one pass over a tally
 * @wanted: for each delivery, whether a copy is of its issue
 */
struct review {
	struct tally *tally;
	const struct pubscan_options *options;
	bool keep_old;
	struct judgement judgement;
	bool *wanted;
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

static int store_delivery(struct tally *tally, const struct judgement *judgement, size_t place)
{
	const struct pubscan_event *event = judgement->event;

	return (int)sql_run(
		&tally->sql,
		"INSERT OR IGNORE INTO deliveries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, -1), ?, ?, ?)",
		"titttttttttittt", judgement->key, (int64_t)place, field_text(event, "supplier"),
		field_text(event, "gtin"), field_text(event, "addon"), judgement->label,
		field_text(event, "title"), field_text(event, "issue"),
		field_text(event, "issue_start"), field_text(event, "off_sale"),
		field_text(event, "deadline"), (int64_t)judgement->delivery->copies,
		field_text(event, "price"), judgement->net_price, field_text(event, "currency"));
}

int afresh_store_issue(struct tally *tally, const struct pubscan_options *options,
		       const struct delivery *delivery, struct pubscan_event *event)
{
	struct judgement judgement = { .event = event };
	size_t count;

	delivery = deliveries_of_issue(options->deliveries, delivery, &count);
	for (size_t place = 0; place < count; place++) {
		if (judge_delivery(options, delivery + place, &judgement) < 0)
			return sql_fail(&tally->sql, -ENOMEM, "out of memory");
		TRY(store_delivery(tally, &judgement, place));
	}
	return 0;
}

#define JUDGED "(status, delivery, title, issue, issue_start, issue_end, price, currency)"
#define SELECT_COPIES                                                               \
	"SELECT id, gtin, addon, " SQL_DAY ", rules, clock_unset, delivery <> '', " \
	"day IS NULL AND issue <> '', quantity FROM main.copies WHERE NOT undone AND gtin <> ''"

/* Returns how many copies changed. */
static int judge_row(struct review *review, sqlite3_stmt *row)
{
	const struct pubscan_deliveries *deliveries = review->options->deliveries;
	struct copy copy = { .day = date_text_day(sql_text(row, 3)),
			     .rules = sql_text(row, 4),
			     .clock_unset = sqlite3_column_int(row, 5) };
	const struct judgement *judgement = &review->judgement;
	const struct pubscan_event *event = judgement->event;
	bool had_delivery = sqlite3_column_int(row, 6);

	snprintf(copy.code.gtin, sizeof(copy.code.gtin), "%s", sql_text(row, 1));
	snprintf(copy.code.addon, sizeof(copy.code.addon), "%s", sql_text(row, 2));
	if (!copy.day || !judge_can_take(&copy.code) ||
	    (had_delivery && !deliveries_count(deliveries)))
		return 0;
	if (judge_copy(review->options, &copy, &review->judgement) < 0)
		return sql_fail(&review->tally->sql, -ENOMEM, "out of memory");
	if (judgement->delivery)
		review->wanted[judgement->delivery - deliveries_at(deliveries, 0)] = true;
	else if (!had_delivery && (!pubscan_titles_count(review->options->titles) ||
				   (review->keep_old && sqlite3_column_int(row, 7))))
		return 0;
	TRY(sql_run(&review->tally->sql,
		    "UPDATE copies SET " JUDGED " = (?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9), day = ?10 "
		    "WHERE id = ?1 AND " JUDGED " IS NOT (?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)",
		    "ittttttttt", (int64_t)sqlite3_column_int64(row, 0), judgement->status,
		    judgement->key, field_text(event, "title"), field_text(event, "issue"),
		    field_text(event, "issue_start"), field_text(event, "issue_end"),
		    field_text(event, "price"), field_text(event, "currency"), sql_text(row, 3)));
	return sqlite3_changes(review->tally->sql.db) ? sqlite3_column_int(row, 8) : 0;
}

static int judge_copies(struct review *review)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;
	struct sql *sql = &review->tally->sql;
	int64_t changed = 0;

	TRY(sql_query(sql, &select, SELECT_COPIES, ""));
	while (TRY(sql_step(sql, select))) {
		TRY(take_step(review));
		changed += TRY(judge_row(review, select));
	}
	return changed < INT32_MAX ? (int)changed : INT32_MAX;
}

static int find_first_day(struct review *review)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;
	char today[CALENDAR_TEXT_SIZE];

	calendar_format(review->options->on, today);
	TRY(sql_query(&review->tally->sql, &select, "SELECT " SQL_FIRST_DAY("?1"), "t", today));
	TRY(sql_step(&review->tally->sql, select));
	return date_text_day(sql_text(select, 0));
}

/* Those that have copies, and those that the note may have to list as not scanned. */
static int store_deliveries(struct review *review)
{
	const struct pubscan_deliveries *deliveries = review->options->deliveries;
	int first_day = TRY(find_first_day(review));

	TRY(sql_execute(&review->tally->sql, "DELETE FROM deliveries"));
	for (size_t i = 0; i < deliveries_count(deliveries); i++) {
		const struct delivery *delivery = deliveries_at(deliveries, i);
		int last_day = delivery->deadline	?:
				       delivery->recall ? delivery->recall + RECALL_DAYS :
							  first_day;

		if (!review->wanted[i] && last_day < first_day)
			continue;
		TRY(take_step(review));
		TRY(afresh_store_issue(review->tally, review->options, delivery,
				       review->judgement.event));
	}
	return 0;
}

static int review_all(struct review *review)
{
	int changed = TRY(judge_copies(review));

	if (deliveries_count(review->options->deliveries))
		TRY(store_deliveries(review));
	return changed;
}

int afresh_judge_all(struct tally *tally, const struct pubscan_options *options, bool keep_old,
		     const struct interruption *interruption)
{
	CLEANUP(freep)
	bool *wanted = calloc(deliveries_count(options->deliveries) + 1, sizeof(*wanted));
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	if (!wanted || pubscan_event_new(&event) < 0)
		return sql_fail(&tally->sql, -ENOMEM, "out of memory");
	TRY(tally_begin(tally));
	return sql_end(
		&tally->sql,
		review_all(&(struct review){
			tally, options, keep_old, { .event = event }, wanted, interruption, 0 }));
}
