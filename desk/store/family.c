// SPDX-License-Identifier: MIT
#include "family.h"

#include "core/deliveries/store.h"
#include "desk/rules/share_in.h"
#include "desk/rules/status.h"
#include "records.h"

/* An ISSN's barcodes differ in their last three digits. */
#define VARIANTS 1000

/**
 * struct loading - of one family
 * @binds: what is matched to a line is stored
 * @first_gtin: with @last_gtin and @addon, how rows that name no line have its barcode
 */
struct loading {
	struct tally *tally;
	const char *name;
	struct family *family;
	bool binds, has_claim, is_former;
	int64_t first_gtin, last_gtin, addon;
};

struct line_row {
	struct arrival arrival;
	int64_t issue;
	const char *supplier;
};

#define ROW struct line_row
#define FIELD(name, type, expression) COLUMN_FROM(arrival.name, type, expression)
static const struct sql_table lines_table = {
	"lines",
	(const struct sql_column[]){
		FIELD(id, SQL_ID, "id"),
		FIELD(consignment, SQL_INT, "position"),
		FIELD(day, SQL_DAY, "day"),
		FIELD(invoiced, SQL_KNOWN, "copies"),
		FIELD(own_credit, SQL_INT64, "credited"),
		FIELD(is_gone, SQL_BOOL, "family IS NULL"),
		FIELD(may_be_counted, SQL_BOOL,
		      "may_continue NOT IN (SELECT line FROM invoiced) AND ("
		      "  EXISTS (SELECT 1 FROM piles WHERE line = may_continue AND incoming AND last) OR "
		      "  EXISTS (SELECT 1 FROM arrived WHERE line = may_continue))"),
		COLUMN(issue),
		COLUMN(supplier),
		{ 0 } }
};

#define OF_ISSUES "issue IN (SELECT issue_id FROM deliveries WHERE family = ?1) "

/* The rows of the family's lines, and those with its barcode that name none. */
#define OF_FAMILY(table)                                                       \
	"WHERE rowid IN (SELECT rowid FROM " table                             \
	" WHERE line IN (SELECT id FROM lines WHERE " OF_ISSUES ") UNION ALL " \
	"SELECT rowid FROM " table                                             \
	" WHERE line IS NULL AND addon = ?2 AND gtin BETWEEN ?3 AND ?4 "       \
	"AND day >= coalesce(date(?5, '-7 days'), '')) "

static GArray *new_array(size_t size)
{
	return g_array_new(false, false, size);
}

static int load_consignments(struct loading *loading)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;
	struct stored_delivery row = { .line = line_blank() };
	struct family *family = loading->family;
	struct sql *sql = &loading->tally->sql;

	TRY(sql_select(sql, &rows, &deliveries_table, "WHERE family = ? ORDER BY position", "t",
		       loading->name));
	while (TRY(sql_next(sql, rows, &deliveries_table, &row, family->texts))) {
		struct barcode_numbers barcode = records_numbers(row.line.gtin, row.line.addon);

		row.consignment.supplier = row.line.supplier;
		row.consignment.sent = MAX(row.sent_before, 0);
		row.line.delivered = row.consignment.delivered;
		if (row.is_never_due)
			row.consignment.due_from = DAY_NEVER;
		g_array_append_val(family->models, row.line);
		g_array_append_val(family->consignments, row.consignment);
		loading->is_former = row.sent_before >= 0;
		loading->addon = barcode.addon;
		loading->first_gtin =
			barcode.gtin - (row.any_variant ? barcode.gtin % VARIANTS : 0);
		loading->last_gtin = loading->first_gtin + (row.any_variant ? VARIANTS - 1 : 0);
	}
	family->sharing.consignments = (void *)family->consignments->data;
	family->sharing.n_consignments = family->consignments->len;
	family->sharing.has_addon = loading->addon != DELIVERY_NONE;
	return 0;
}

static int place_gone_line(const struct family *family, const struct line_row *row)
{
	const struct sharing *sharing = &family->sharing;
	size_t first = 0;

	while (first + 1 < sharing->n_consignments &&
	       family_model(family, first)->issue_id != row->issue)
		first++;
	return (int)(share_supplier_of(sharing, &sharing->consignments[first], row->supplier) -
		     sharing->consignments);
}

static int load_lines(struct loading *loading)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;
	struct family *family = loading->family;
	struct sql *sql = &loading->tally->sql;
	struct line_row row = { 0 };

	TRY(sql_select(sql, &rows, &lines_table,
		       "LEFT JOIN invoiced ON line = id WHERE " OF_ISSUES
		       "AND coalesce(family, ?1) = ?1 ORDER BY family IS NULL, day, position, id",
		       "t", loading->name));
	while (TRY(sql_next(sql, rows, &lines_table, &row, NULL))) {
		if (row.arrival.is_gone || (guint)row.arrival.consignment >= family->models->len)
			row.arrival.consignment = place_gone_line(family, &row);
		g_array_append_val(family->arrivals, row.arrival);
	}
	family->sharing.arrivals = (void *)family->arrivals->data;
	family->sharing.n_arrivals = family->arrivals->len;
	return 0;
}

struct arrival *family_find_line(const struct family *family, int64_t id)
{
	FOR_EACH_IN(struct arrival, each, family->arrivals)
		if (each->id == id)
			return each;
	return NULL;
}

static int select_sent(const struct loading *loading, sqlite3_stmt **rows,
		       const struct sql_table *table, const char *rest)
{
	return sql_select(&loading->tally->sql, rows, table, rest, "tiiid", loading->name,
			  loading->addon, loading->first_gtin, loading->last_gtin,
			  loading->family->sharing.consignments->first_day);
}

static void add_to_line(struct arrival *line, const struct arrived_row *row)
{
	line->copies += row->copies;
	line->claimed += row->shortfall;
	line->told_extra += row->extra;
	line->told_late += MAX(-row->shortfall, 0);
	if (!row->shortfall)
		return;
	line->copies_then = row->counted;
	line->invoiced_then = row->delivered;
	line->credited_then = row->taken_off;
}

static int load_arrived(struct loading *loading)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;
	struct family *family = loading->family;
	struct sql *sql = &loading->tally->sql;
	struct arrived_row row;

	TRY(select_sent(loading, &rows, &arrived_table, OF_FAMILY("arrived") "ORDER BY rowid"));
	while (TRY(sql_next(sql, rows, &arrived_table, &row, family->texts))) {
		struct arrival *line =
			row.line ? family_find_line(family, row.line) :
				   share_in_find(&family->sharing, row.day, row.supplier);

		if (!line)
			continue;
		if (!row.line && loading->binds)
			TRY(sql_run(sql, "UPDATE arrived SET line = ? WHERE rowid = ?", "ii",
				    line->id, row.rowid));
		row.line = line->id;
		add_to_line(line, &row);
		loading->has_claim |= row.shortfall != 0;
		g_array_append_val(family->claims, row);
	}
	return 0;
}

static int load_returned(struct loading *loading)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;
	struct family *family = loading->family;
	struct sharing *sharing = &family->sharing;
	struct sql *sql = &loading->tally->sql;
	struct returned_row row;

	TRY(select_sent(loading, &rows, &returned_table,
			OF_FAMILY("returned") "ORDER BY day, rowid"));
	while (TRY(sql_next(sql, rows, &returned_table, &row, family->texts))) {
		struct sent_copies sent = { row.supplier,      row.day,
					    row.issue_day,     row.copies,
					    row.has_successor, family_find_line(family, row.line) };

		if (!row.line && loading->binds)
			sent.line = share_in_first_line(sharing, share_find_sent(sharing, &sent));
		if (!row.line && sent.line)
			TRY(sql_run(sql, "UPDATE returned SET line = ? WHERE rowid = ?", "ii",
				    sent.line->id, row.rowid));
		g_array_append_val(family->sent, sent);
	}
	sharing->sent = (void *)family->sent->data;
	sharing->n_sent = family->sent->len;
	return 0;
}

/* Returns that are not held are shared out each time. Their line only shows if its note goes. */
static int match_pile(const struct loading *loading, const struct pile *pile,
		      struct scanned_copies *scan)
{
	const struct sharing *sharing = &loading->family->sharing;

	if (pile->line && (pile->incoming || pile->hold ||
			   (*pile->owner && (!scan->line || scan->line->is_gone))))
		return 0;
	if (!pile->incoming && pile->picked && !share_issue_on(sharing, pile->picked))
		return 0;
	if (pile->incoming && TRY(piles_is_ahead(loading->tally, pile->id)))
		return 0;
	scan->line = pile->incoming ? share_in_match(sharing, scan, pile->supplier) :
				      share_in_first_line(sharing, share_own_issue(sharing, scan));
	if (!scan->line)
		return 0;
	if (pile->picked)
		scan->hold = *pile->supplier ? HOLD_LINE : HOLD_ISSUE;
	if (!loading->binds || (scan->line->id == pile->line && !scan->hold))
		return 0;
	return piles_hold(loading->tally, pile->id, scan->line->id, scan->hold);
}

static int load_piles(struct loading *loading, enum tally_side side)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;
	struct family *family = loading->family;
	struct sql *sql = &loading->tally->sql;
	struct pile pile;

	TRY(sql_select(
		sql, &rows, &piles_table,
		PILES_JOINED
		"WHERE piles.id IN (SELECT pile FROM judgements WHERE family = ?1 UNION ALL "
		"  SELECT id FROM piles WHERE ?2 AND line IN (SELECT line FROM invoiced WHERE family = ?1)) "
		"AND +incoming = ?2 ORDER BY +piles.day, piles.id",
		"ti", loading->name, (int64_t)side));
	family->scans->len = family->piles->len = 0;
	while (TRY(sql_next(sql, rows, &piles_table, &pile, family->texts))) {
		struct scanned_copies scan = { .day = pile.day,
					       .issue = pile.since,
					       .picked = pile.picked,
					       .agreed = pile.agreed,
					       .is_final = pile.is_final,
					       .copies = pile.copies,
					       .shelved = pile.shelved,
					       .apart = status_unless_by_date(pile.status),
					       .line = family_find_line(family, pile.line),
					       .hold = pile.hold };

		TRY(match_pile(loading, &pile, &scan));
		if (!pile.last)
			continue;
		g_array_append_val(family->piles, pile);
		g_array_append_val(family->scans, scan);
	}
	family->sharing.scans = (void *)family->scans->data;
	family->sharing.n_scans = family->scans->len;
	return 0;
}

static int take_claims_off(struct loading *loading)
{
	struct sharing *sharing = &loading->family->sharing;

	TRY(load_piles(loading, SIDE_ARRIVALS));
	share_in(sharing);
	for (size_t i = 0; loading->has_claim && i < sharing->n_consignments; i++) {
		sharing->consignments[i].delivered = share_in_delivered(sharing, (int)i);
		family_model(loading->family, i)->delivered = sharing->consignments[i].delivered;
	}
	return 0;
}

static int load(struct loading *loading, enum tally_side side)
{
	struct family *family = loading->family;

	family_clear(family);
	family->models = new_array(sizeof(struct tally_line));
	family->piles = new_array(sizeof(struct pile));
	family->claims = new_array(sizeof(struct arrived_row));
	family->consignments = new_array(sizeof(struct consignment));
	family->arrivals = new_array(sizeof(struct arrival));
	family->sent = new_array(sizeof(struct sent_copies));
	family->scans = new_array(sizeof(struct scanned_copies));
	family->texts = g_string_chunk_new(512);
	TRY(load_consignments(loading));
	if (!family->sharing.n_consignments)
		return 0;
	TRY(load_lines(loading));
	TRY(load_arrived(loading));
	if (side == SIDE_RETURNS &&
	    (loading->has_claim || loading->binds || family->wants_arrivals))
		TRY(take_claims_off(loading));
	if (side == SIDE_RETURNS && !loading->is_former)
		TRY(load_returned(loading));
	return load_piles(loading, side);
}

int family_load(struct tally *tally, enum tally_side side, const char *name, struct family *family)
{
	return load(&(struct loading){ tally, name, .family = family }, side);
}

void family_clear(struct family *family)
{
	g_clear_pointer(&family->models, g_array_unref);
	g_clear_pointer(&family->piles, g_array_unref);
	g_clear_pointer(&family->claims, g_array_unref);
	g_clear_pointer(&family->consignments, g_array_unref);
	g_clear_pointer(&family->arrivals, g_array_unref);
	g_clear_pointer(&family->sent, g_array_unref);
	g_clear_pointer(&family->scans, g_array_unref);
	g_clear_pointer(&family->texts, g_string_chunk_free);
	*family = (struct family){ .wants_arrivals = family->wants_arrivals };
}

int family_of_line(struct tally *tally, int64_t id, char name[FAMILY_SIZE])
{
	g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);

	TRY(sql_texts(&tally->sql, names, "SELECT family FROM invoiced WHERE line = ?", "i", id));
	snprintf(name, FAMILY_SIZE, "%s", names->len ? (const char *)names->pdata[0] : "");
	return 0;
}

#define WITH_LOOSE(table)                                                                     \
	"SELECT family FROM invoiced CROSS JOIN lines ON id = invoiced.line "                 \
	"WHERE EXISTS (SELECT 1 FROM " table                                                  \
	" WHERE line IS NULL) AND EXISTS (SELECT 1 FROM " table                               \
	" AS loose WHERE loose.line IS NULL AND loose.addon = lines.addon "                   \
	"AND loose.gtin BETWEEN lines.gtin / 1000 * 1000 AND lines.gtin / 1000 * 1000 + 999 " \
	"AND loose.day >= coalesce(date(lines.day, '-7 days'), '')) "

int family_bind(struct tally *tally, const char *name)
{
	g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
	CLEANUP(family_clear) struct family family = { 0 };

	if (name)
		g_ptr_array_add(names, g_strdup(name));
	else
		TRY(sql_texts(&tally->sql, names,
			      "SELECT family FROM piles CROSS JOIN judgements ON pile = id "
			      "WHERE (line IS NULL OR line = 0) AND family <> '' "
			      "UNION " WITH_LOOSE("returned") "UNION " WITH_LOOSE("arrived"),
			      ""));
	for (guint i = 0; i < names->len; i++)
		TRY(load(&(struct loading){ tally, names->pdata[i], &family, .binds = true },
			 SIDE_RETURNS));
	return 0;
}
