// SPDX-License-Identifier: MIT
#include "allot.h"

#include <errno.h>
#include <string.h>

#include "core/common/buffer.h"
#include "desk/store/schema.h"
#include "status.h"

/*
 * What earlier tallies were credited for, of the delivery d. A note may have been corrected since,
 * so an issue whose day has moved a little still counts, and so do the copies of a renamed
 * supplier.
 */
#define BARCODE_OF_D "substr(d.delivery, 1, instr(d.delivery, '@'))"
#define DAY_OF(table) "(substr(" table ".delivery, instr(" table ".delivery, '@') + 1) + 0)"
#define EARLIER                                                                                         \
	"(SELECT total(copies) FROM earlier AS e "                                                      \
	"WHERE e.delivery BETWEEN " BARCODE_OF_D " AND " BARCODE_OF_D " || '~' "                        \
	"AND (e.delivery = d.delivery OR (e.delivery NOT IN (SELECT delivery FROM deliveries) "         \
	"AND (" DAY_OF("e") " * " DAY_OF(                                                               \
		"d") " = 0 "                                                                            \
		     "OR abs(" DAY_OF("e") " - " DAY_OF(                                                \
			     "d") ") <= iif(d.addon = '', 3, 60)))) "                                   \
				  "AND (e.supplier = d.supplier OR (d.place = 0 AND e.supplier NOT IN " \
				  "(SELECT supplier FROM deliveries WHERE delivery = d.delivery))))"

/* ?1 is the status, ?2 the copies, ?3 the latest one's id. */
#define ADD_LINES(gtin, addon)                                                                          \
	"INSERT INTO temp.lines (key, supplier, title, code, gtin, addon, issue, issue_start, status, " \
	"price, net_price, currency, deadline, copies, delivered, earlier, id, delivery, place) "       \
	"SELECT delivery || ' ' || place || ' ' || ?1, supplier, title, code, " gtin ", " addon         \
	", issue, "                                                                                     \
	"issue_start, ?1, price, net_price, currency, deadline, ?2, delivered, " EARLIER ", ?3, "       \
	"delivery, place FROM deliveries AS d "

/* An issue's copies day by day, which is the order in which they use up what was delivered. */
#define SELECT_PILES(where)                                               \
	"SELECT delivery, " SQL_DAY                                       \
	", status, sum(quantity), max(id), gtin, addon FROM main.copies " \
	"WHERE NOT undone AND delivery <> '' " where " GROUP BY 1, 2, 3 ORDER BY 1, 2"

/**
 * struct share - one supplier's part in an issue
 * @room: how many more copies it can be credited for
 */
struct share {
	char off_sale[CALENDAR_TEXT_SIZE];
	char deadline[CALENDAR_TEXT_SIZE];
	int64_t room;
};

/**
 * struct allotment - the issue that is being shared out
 * @pile: is on a row of SELECT_PILES
 * @shares: of struct share, the earliest deadline first
 */
struct allotment {
	struct sql *sql;
	sqlite3_stmt *pile;
	char delivery[64];
	struct buffer shares;
};

static int load_shares(struct allotment *allotment, const char *delivery)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;

	snprintf(allotment->delivery, sizeof(allotment->delivery), "%s", delivery);
	allotment->shares.len = 0;
	TRY(sql_query(allotment->sql, &select,
		      "SELECT off_sale, deadline, coalesce(delivered, 1e15) - " EARLIER
		      " FROM deliveries AS d WHERE delivery = ? ORDER BY place",
		      "t", delivery));
	while (TRY(sql_step(allotment->sql, select))) {
		struct share share = { .room = sqlite3_column_int64(select, 2) };

		snprintf(share.off_sale, sizeof(share.off_sale), "%s", sql_text(select, 0));
		snprintf(share.deadline, sizeof(share.deadline), "%s", sql_text(select, 1));
		if (buffer_append(&allotment->shares, &share, sizeof(share)) < 0)
			return sql_fail(allotment->sql, -ENOMEM, "out of memory");
	}
	return 0;
}

static int add_to_line(struct allotment *allotment, size_t place, const char *status,
		       int64_t copies)
{
	sqlite3_stmt *pile = allotment->pile;

	if (copies <= 0)
		return 0;
	return (int)sql_run(
		allotment->sql,
		ADD_LINES("?6", "?7") "WHERE (delivery, place) = (?4, ?5) "
				      "ON CONFLICT DO UPDATE SET copies = copies + ?2, id = ?3",
		"tiititt", status, copies, (int64_t)sqlite3_column_int64(pile, 4),
		allotment->delivery, (int64_t)place, sql_text(pile, 5), sql_text(pile, 6));
}

static const char *status_on(const struct share *share, const char *day)
{
	if (*share->deadline && strcmp(day, share->deadline) > 0)
		return STATUS_LATE;
	return strcmp(day, share->off_sale) < 0 ? STATUS_ON_SALE : STATUS_DUE;
}

/*
 * Gives each supplier with this @status as many of the @copies as it has room for. Only copies that
 * are due use the room up: one that is still on sale goes back on the shelf. Returns how many are
 * left.
 */
static int64_t fill_shares(struct allotment *allotment, const char *status, int64_t copies)
{
	struct share *shares = (struct share *)allotment->shares.bytes;

	for (size_t i = 0; i < allotment->shares.len / sizeof(*shares); i++) {
		int64_t taken = copies < shares[i].room ? copies : shares[i].room;

		if (taken <= 0 ||
		    strcmp(status_on(&shares[i], sql_text(allotment->pile, 1)), status) != 0)
			continue;
		TRY(add_to_line(allotment, i, status, taken));
		shares[i].room -= strcmp(status, STATUS_DUE) == 0 ? taken : 0;
		copies -= taken;
	}
	return copies;
}

/* What no supplier has room for goes to the last one that has the best status. */
static int place_the_rest(struct allotment *allotment, int64_t copies)
{
	static const char *const statuses[][2] = { { STATUS_DUE, STATUS_EXCESS },
						   { STATUS_ON_SALE, STATUS_ON_SALE },
						   { STATUS_LATE, STATUS_LATE } };
	const struct share *shares = (const void *)allotment->shares.bytes;

	for (size_t best = 0; best < ARRAY_SIZE(statuses); best++)
		for (size_t i = allotment->shares.len / sizeof(*shares); i--;)
			if (strcmp(status_on(&shares[i], sql_text(allotment->pile, 1)),
				   statuses[best][0]) == 0)
				return add_to_line(allotment, i, statuses[best][1], copies);
	return 0;
}

static int allot_pile(struct allotment *allotment)
{
	static const char *const by_date[] = { STATUS_DUE, STATUS_ON_SALE, STATUS_LATE };
	const char *delivery = sql_text(allotment->pile, 0), *status = sql_text(allotment->pile, 2);
	int64_t copies = sqlite3_column_int64(allotment->pile, 3);
	bool is_dated = false;

	if (strcmp(delivery, allotment->delivery) != 0)
		TRY(load_shares(allotment, delivery));
	for (size_t i = 0; i < ARRAY_SIZE(by_date); i++)
		is_dated |= strcmp(status, by_date[i]) == 0;
	if (!is_dated)
		return add_to_line(allotment, 0, status, copies);
	for (size_t i = 0; i < ARRAY_SIZE(by_date) && copies; i++)
		copies = TRY(fill_shares(allotment, by_date[i], copies));
	return place_the_rest(allotment, copies);
}

int allot_copies(struct tally *tally, const char *delivery)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *piles = NULL;
	struct allotment allotment = { .sql = &tally->sql };
	int r = delivery ? sql_query(&tally->sql, &piles, SELECT_PILES("AND delivery = ?"), "t",
				     delivery) :
			   sql_query(&tally->sql, &piles, SELECT_PILES(""), "");

	allotment.pile = piles;
	while (r >= 0 && (r = sql_step(&tally->sql, piles)) > 0)
		r = allot_pile(&allotment);
	free(allotment.shares.bytes);
	return r;
}

int allot_not_scanned(struct tally *tally, const char *date)
{
	/* Not what could no longer be returned when the tally began, or was the last tally's. */
	return (int)sql_run(
		&tally->sql,
		ADD_LINES(
			"gtin",
			"addon") "WHERE off_sale <> '' AND off_sale <= ?4 "
				 "AND delivered IS NOT 0 AND " SQL_LAST_DAY " >= " SQL_FIRST_DAY(
					 "?4") " "
					       "AND off_sale > (SELECT coalesce(follows, '') FROM tally) "
					       "AND NOT EXISTS (SELECT 1 FROM temp.lines AS l WHERE (l.delivery, l.place) = (d.delivery, d.place))",
		"tiit", STATUS_NOT_SCANNED, (int64_t)0, (int64_t)0, date);
}
