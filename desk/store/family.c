// SPDX-License-Identifier: MIT
#include "family.h"

#include <sys/param.h>

#include "core/common/key_map.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "core/deliveries/store.h"
#include "desk/rules/share_in.h"
#include "desk/rules/status.h"

/* An ISSN's barcodes differ in their last three digits. */
#define VARIANTS 1000

struct barcode_numbers family_numbers(const char *gtin, const char *addon)
{
	struct code code = { .form = FORM_GTIN };
	struct delivery delivery;

	snprintf(code.gtin, sizeof(code.gtin), "%.*s", (int)text_digits(gtin, strlen(gtin)), gtin);
	snprintf(code.addon, sizeof(code.addon), "%s", addon);
	delivery_set_code(&delivery, &code);
	return (struct barcode_numbers){ (int64_t)delivery.key, delivery.addon };
}

void line_read(struct tally_line *line, sqlite3_stmt *row)
{
	*line = (struct tally_line){ .delivered = -1, .sold = -1, .consignment = -1 };
	for (int i = 0; i < LINE_TEXTS; i++)
		line->texts[i] = sql_text(row, i);
}

int64_t family_key(const char *name, int since, const char *supplier)
{
	uint64_t hash = key_hash(words_hash(supplier), name, strlen(name));

	return (int64_t)(key_hash(hash, &since, sizeof(since)) % (1ULL << 52)) + 1;
}

int family_has_addons(struct tally *tally, const char *gtin)
{
	return (int)sql_run(
		&tally->sql,
		"SELECT 1 FROM deliveries "
		"WHERE family BETWEEN printf('%x+0', ?1) AND printf('%x+:', ?1) LIMIT 1",
		"i", family_numbers(gtin, "").gtin);
}

static int append(struct sql *sql, struct buffer *buffer, const void *item, size_t size)
{
	return buffer_append(buffer, item, size) < 0 ? sql_no_memory(sql) : 0;
}

/* Takes over @memory, which is NULL if there was none. */
static int keep(struct sql *sql, struct buffer *buffer, void *memory)
{
	if (memory && buffer_append(buffer, &memory, sizeof(memory)) == 0)
		return 0;
	free(memory);
	return sql_no_memory(sql);
}

static int add_consignment(struct sql *sql, const char *name, struct family *family,
			   sqlite3_stmt *row)
{
	struct tally_line line, *model;

	line_read(&line, row);
	line.delivered = sqlite3_column_int64(row, LINE_TEXTS);
	line.consignment = (int)family->sharing.n_consignments;
	line.delivery = family_key(name, sqlite3_column_int(row, LINE_TEXTS + 1), line.supplier);
	model = line_copy(&line);
	TRY(keep(sql, &family->model_buffer, model));
	TRY(append(sql, &family->consignments,
		   &(struct consignment){
			   .supplier = model->supplier,
			   .delivered = model->delivered,
			   .issue = sqlite3_column_int(row, LINE_TEXTS + 1),
			   .first_day = sql_day(row, LINE_TEXTS + 2),
			   .off_sale = sql_day(row, LINE_TEXTS + 3),
			   .due_from = sqlite3_column_type(row, LINE_TEXTS + 4) == SQLITE_NULL ?
					       DAY_NEVER :
					       sql_day(row, LINE_TEXTS + 4),
			   .deadline = sql_day(row, LINE_TEXTS + 5),
			   .old_after = sql_day(row, LINE_TEXTS + 6),
			   .sent = sqlite3_column_int64(row, LINE_TEXTS + 7),
			   .arrival = { sql_day(row, LINE_TEXTS + 9), sql_day(row, LINE_TEXTS + 11),
					.taken_off = sqlite3_column_int64(row, LINE_TEXTS + 10) },
		   },
		   sizeof(struct consignment)));
	family->sharing.n_consignments++;
	return 0;
}

/* Returns whether `returned` has their sent copies. */
static int load_consignments(struct sql *sql, const char *name, struct family *family,
			     bool *any_variant)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;
	bool has_returned = false;

	TRY(sql_query(
		sql, &row,
		"SELECT supplier, title, code, gtin, addon, "
		"  gtin || iif(addon = '', '', '+' || addon), issue, issue_start, on_sale, '', "
		"  price, net_price, currency, deadline, doubt, article, place, "
		"  coalesce(delivered, -1), since, first_day, off_sale, due_from, deadline, old_after, "
		"  sent_before, any_variant, came, taken_off, topped_up "
		"FROM deliveries WHERE family = ? ORDER BY position",
		"t", name));
	while (TRY(sql_step(sql, row))) {
		TRY(add_consignment(sql, name, family, row));
		has_returned = sqlite3_column_type(row, LINE_TEXTS + 7) == SQLITE_NULL;
		*any_variant = sqlite3_column_int(row, LINE_TEXTS + 8);
	}
	family->sharing.consignments = (void *)family->consignments.bytes;
	family->models = (void *)family->model_buffer.bytes;
	return has_returned;
}

/* The query gets the add-on, the first and the last GTIN, and the first day on sale. */
static int query_barcode(struct sql *sql, sqlite3_stmt **row, const char *text,
			 const struct family *family, bool any_variant)
{
	struct barcode_numbers numbers =
		family_numbers(family->models[0]->gtin, family->models[0]->addon);
	int64_t first = any_variant ? numbers.gtin / VARIANTS * VARIANTS : numbers.gtin;

	return sql_query(sql, row, text, "iiid", numbers.addon, first,
			 any_variant ? first + VARIANTS - 1 : first,
			 family->sharing.consignments->first_day);
}

#define OF_BARCODE \
	"WHERE addon = ?1 AND gtin BETWEEN ?2 AND ?3 AND day >= coalesce(date(?4, '-7 days'), '') "

/* Returns whether a claim is among them. */
static int load_arrived(struct sql *sql, struct family *family, bool any_variant)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;
	bool has_claim = false;

	TRY(query_barcode(
		sql, &row,
		"SELECT day, supplier, copies, short, extra, delivered, taken_off, counted FROM arrived " OF_BARCODE
		"ORDER BY rowid",
		family, any_variant));
	while (TRY(sql_step(sql, row))) {
		struct consignment *each =
			share_in_find(&family->sharing, sql_day(row, 0), sql_text(row, 1));

		if (!each)
			continue;
		if (!each->arrival.claimed && !each->arrival.told_late) {
			each->arrival.delivered_then = sqlite3_column_int64(row, 5);
			each->arrival.taken_off_then = sqlite3_column_int64(row, 6);
		}
		each->arrival.copies += sqlite3_column_int64(row, 2);
		each->arrival.claimed += sqlite3_column_int64(row, 3);
		each->arrival.told_extra += sqlite3_column_int64(row, 4);
		each->arrival.told_late += MAX(-sqlite3_column_int64(row, 3), 0);
		if (sqlite3_column_int64(row, 3))
			each->arrival.copies_then = sqlite3_column_int64(row, 7);
		has_claim |= each->arrival.claimed > 0;
	}
	return has_claim;
}

static int load_sent(struct sql *sql, struct family *family, bool any_variant)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	TRY(query_barcode(
		sql, &row,
		"SELECT supplier, day, issue_day, copies, has_successor FROM returned " OF_BARCODE
		"ORDER BY day, rowid",
		family, any_variant));
	for (; TRY(sql_step(sql, row)); family->sharing.n_sent++) {
		char *supplier = strdup(sql_text(row, 0));

		TRY(keep(sql, &family->texts, supplier));
		TRY(append(sql, &family->sent,
			   &(struct sent_copies){ supplier, sql_day(row, 1), sql_day(row, 2),
						  sqlite3_column_int64(row, 3),
						  sqlite3_column_int(row, 4) },
			   sizeof(struct sent_copies)));
	}
	family->sharing.sent = (void *)family->sent.bytes;
	return 0;
}

static int load_scans(struct sql *sql, enum tally_side side, const char *name,
		      struct family *family)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	TRY(sql_query(
		sql, &row,
		"SELECT day, since, picked, quantity, min(shelved, quantity), agreed, status, "
		"  is_final, id, barcode, supplier FROM judgements CROSS JOIN copies USING (id) "
		"WHERE family = ? AND family <> '' AND NOT undone AND incoming = ? ORDER BY day, id",
		"ti", name, (int64_t)side));
	family->sharing.n_scans = family->scans.len = family->row_buffer.len = 0;
	for (; TRY(sql_step(sql, row)); family->sharing.n_scans++) {
		struct family_scan scan = { .id = sqlite3_column_int64(row, 8) };
		char *supplier = NULL;

		if (*sql_text(row, 10))
			TRY(keep(sql, &family->texts, supplier = strdup(sql_text(row, 10))));
		snprintf(scan.barcode, sizeof(scan.barcode), "%s", sql_text(row, 9));
		TRY(append(sql, &family->row_buffer, &scan, sizeof(scan)));
		TRY(append(sql, &family->scans,
			   &(struct scanned_copies){
				   .day = sql_day(row, 0),
				   .issue = sqlite3_column_int(row, 1),
				   .picked = sql_day(row, 2),
				   .copies = sqlite3_column_int64(row, 3),
				   .shelved = sqlite3_column_int64(row, 4),
				   .agreed = sqlite3_column_int(row, 5),
				   .apart = status_unless_by_date(sql_text(row, 6)),
				   .is_final = sqlite3_column_int(row, 7),
				   .supplier = supplier,
			   },
			   sizeof(struct scanned_copies)));
	}
	family->sharing.scans = (void *)family->scans.bytes;
	family->rows = (void *)family->row_buffer.bytes;
	return 0;
}

static int take_claims_off(struct sql *sql, const char *name, struct family *family)
{
	TRY(load_scans(sql, SIDE_ARRIVALS, name, family));
	TRY(share_in(&family->sharing));
	FOR_EACH(each, &family->sharing) {
		each->delivered = share_in_balance(each).delivered;
		family->models[each - family->sharing.consignments]->delivered = each->delivered;
	}
	return 0;
}

int family_load(struct tally *tally, enum tally_side side, const char *name, struct family *family)
{
	struct sql *sql = &tally->sql;
	bool any_variant = false,
	     has_returned = TRY(load_consignments(sql, name, family, &any_variant));

	if (!family->sharing.n_consignments)
		return 0;
	family->sharing.has_addon =
		family_numbers(family->models[0]->gtin, family->models[0]->addon).addon !=
		DELIVERY_NONE;
	if (TRY(load_arrived(sql, family, any_variant)) && side == SIDE_RETURNS)
		TRY(take_claims_off(sql, name, family));
	if (has_returned && side == SIDE_RETURNS)
		TRY(load_sent(sql, family, any_variant));
	return load_scans(sql, side, name, family);
}

int family_load_shared(struct tally *tally, enum tally_side side, const char *name,
		       struct family *family)
{
	family_clear(family);
	TRY(family_load(tally, side, name, family));
	return (side ? share_in : share_out)(&family->sharing);
}

static void free_kept(struct buffer *buffer)
{
	for (size_t i = 0; i < buffer->len / sizeof(void *); i++)
		free(((void **)buffer->bytes)[i]);
	free(buffer->bytes);
}

void family_clear(struct family *family)
{
	free_kept(&family->model_buffer);
	free_kept(&family->texts);
	free(family->consignments.bytes);
	free(family->sent.bytes);
	free(family->scans.bytes);
	free(family->row_buffer.bytes);
	*family = (struct family){ 0 };
}
