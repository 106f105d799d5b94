// SPDX-License-Identifier: MIT
#include "lines.h"

#include "core/common/text.h"
#include "desk/store/family.h"
#include "desk/rules/share_in.h"
#include "desk/rules/status.h"

#define YEAR_DAYS 366

/**
 * struct making - one family's lines being made
 * @is_for_list: else they are to be compared, and so each delivery that comes in has a line
 * @first: the index of its first line
 */
struct making {
	struct tally *tally;
	struct tally_lines *lines;
	bool is_for_list;
	struct family family;
	size_t first;
};

/*
 * The issues that a note lists as not scanned: recalled @after one day, and still wanted @on one.
 * Those that it lists as unchecked were waited for @on that day or since.
 */
struct recalls {
	int after, on;
};

void lines_clear(struct tally_lines *lines)
{
	for (size_t i = 0; i < lines->count; i++)
		free(lines->all[i]);
	free(lines->line_buffer.bytes);
	free(lines->portion_buffer.bytes);
	*lines = (struct tally_lines){ .date = lines->date };
}

int lines_add(struct tally *tally, struct tally_lines *lines, const struct tally_line *line)
{
	struct tally_line *made = line_copy(line);

	if (!made || buffer_append(&lines->line_buffer, &made, sizeof(void *)) < 0) {
		free(made);
		return sql_no_memory(&tally->sql);
	}
	made->made = lines->count++;
	lines->all = (void *)lines->line_buffer.bytes;
	return 0;
}

static bool is_same_line(const struct tally_line *one, const struct tally_line *other)
{
	if (one->consignment != other->consignment || !line_has_status(one, other->status))
		return false;
	return one->consignment >= 0 ||
	       !(strcmp(one->barcode, other->barcode) || strcmp(one->issue, other->issue) ||
		 strcmp(one->price, other->price) || strcmp(one->currency, other->currency));
}

static struct tally_line *find_line(const struct tally_lines *lines, size_t first,
				    const struct tally_line *like)
{
	for (size_t i = first; i < lines->count; i++)
		if (is_same_line(lines->all[i], like))
			return lines->all[i];
	return NULL;
}

/* Puts @portion on the line that is @like this one, of those from the index @first on. */
static int add_portion(struct tally *tally, struct tally_lines *lines, size_t first,
		       const struct tally_line *like, struct portion portion, bool agreed)
{
	struct tally_line *line = find_line(lines, first, like);

	if (!line) {
		TRY(lines_add(tally, lines, like));
		line = lines->all[lines->count - 1];
	}
	line->copies += portion.copies;
	line->agreed += agreed && line_has_status(line, STATUS_DUE) ? portion.copies : 0;
	line->id = portion.id > line->id ? portion.id : line->id;
	portion.line = line;
	if (buffer_append(&lines->portion_buffer, &portion, sizeof(portion)) < 0)
		return sql_no_memory(&tally->sql);
	lines->portions = (void *)lines->portion_buffer.bytes;
	lines->n_portions++;
	return 0;
}

static int take_share(void *data, size_t index, size_t consignment, const char *status,
		      int64_t copies)
{
	struct making *making = data;
	const struct sharing *sharing = &making->family.sharing;
	const struct consignment *each = &sharing->consignments[consignment];
	const struct scanned_copies *scan = &sharing->scans[index];
	const struct family_scan *row = &making->family.rows[index];
	struct tally_line like = *making->family.models[consignment];
	struct portion portion = {
		.id = row->id,
		.copies = copies,
		.day = scan->day,
		.issue_day = share_issue_day(sharing, each, scan->day),
		.has_successor =
			each->issue != sharing->consignments[sharing->n_consignments - 1].issue,
	};
	size_t len = strcspn(row->barcode, "+");
	char gtin[sizeof(row->barcode)];

	text_copy(gtin, row->barcode, len);
	like.gtin = gtin;
	like.addon = row->barcode + len + !!row->barcode[len];
	like.barcode = row->barcode;
	like.status = status;
	like.earlier = each->sent;
	if (!each->off_sale || each->off_sale > making->lines->date)
		like.place = "";
	if (each->deadline)
		portion.keep_until = each->deadline + RECALL_DAYS;
	else if (each->due_from)
		portion.keep_until = scan->day + YEAR_DAYS;
	return add_portion(making->tally, making->lines, making->first, &like, portion,
			   scan->agreed);
}

static int add_not_scanned(struct making *making, const struct recalls *recalls)
{
	const struct sharing *sharing = &making->family.sharing;
	struct tally_lines *lines = making->lines;

	for (size_t i = 0; i < sharing->n_consignments; i++) {
		const struct consignment *each = &sharing->consignments[i];
		struct tally_line line = *making->family.models[i];
		bool is_left_out = each->off_sale <= recalls->after ||
				   each->off_sale > lines->date || !each->delivered ||
				   (each->deadline ?: each->off_sale + RECALL_DAYS) < recalls->on ||
				   (each->is_done && each->sent);

		for (size_t j = making->first; j < lines->count; j++)
			is_left_out |= lines->all[j]->consignment == line.consignment;
		line.status = STATUS_NOT_SCANNED;
		line.earlier = each->sent;
		if (!is_left_out)
			TRY(lines_add(making->tally, lines, &line));
	}
	return 0;
}

static bool has_bare_copies(struct tally *tally, const struct tally_line *line)
{
	return *line->addon &&
	       sql_run(&tally->sql,
		       "SELECT 1 FROM open_copies WHERE barcode = ? AND family = '' AND NOT undone AND day >= ?",
		       "td", line->gtin, line->counted_on) > 0;
}

/* The scans have made only those lines that have any, and know nothing of the earlier copies. */
static int add_arrival(struct making *making, const struct consignment *each,
		       const struct recalls *recalls)
{
	struct tally_line like = *making->family.models[each - making->family.sharing.consignments],
			  *line;
	struct balance balance = share_in_balance(each);
	const char *doubt = share_in_doubt(&making->family.sharing, each);
	bool is_checked = each->arrival.counted_on;

	if (!is_checked && making->is_for_list &&
	    !(recalls && !each->arrival.copies && !each->arrival.claimed &&
	      share_in_is_expected(each, recalls->on, making->lines->date)))
		return 0;
	like.status = is_checked || !making->is_for_list ? STATUS_ARRIVED : STATUS_UNCHECKED;
	if (!is_checked)
		TRY(lines_add(making->tally, making->lines, &like));
	line = find_line(making->lines, making->first, &like);
	line->came = each->arrival.day;
	line->counted_on = each->arrival.counted_on;
	line->taken_off = (int)each->arrival.taken_off;
	line->is_guessed = each->arrival.is_guessed;
	line->copies = each->arrival.copies;
	line->delivered = balance.invoiced;
	line->earlier = each->arrival.claimed;
	line->shortfall = is_checked ? balance.shortfall : 0;
	line->extra = is_checked ? balance.extra : 0;
	if (line->shortfall && doubt)
		line->doubt = doubt;
	else if (line->shortfall > 0 && has_bare_copies(making->tally, line))
		line->doubt = N_("copies of this title were counted with no add-on");
	return 0;
}

static int share_family(struct making *making, const struct recalls *recalls)
{
	struct sharing *sharing = &making->family.sharing;

	sharing->take = take_share;
	sharing->data = making;
	if (making->tally->side == SIDE_RETURNS)
		return share_out(sharing) ?: recalls ? add_not_scanned(making, recalls) : 0;
	TRY(share_in(sharing));
	FOR_EACH(each, sharing)
		TRY(add_arrival(making, each, recalls));
	return 0;
}

/* @recalls may be NULL. */
static int add_family(struct making making, const char *name, const struct recalls *recalls)
{
	int r;

	making.first = making.lines->count;
	r = family_load(making.tally, making.tally->side, name, &making.family) ?:
		    share_family(&making, recalls);
	family_clear(&making.family);
	return r;
}

/* Of copies that no delivery accounts for: of one @barcode, or with NULL of all. */
static int add_plain(struct tally *tally, struct tally_lines *lines, const char *barcode)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;
	size_t first = lines->count;

	/* No text sorts after a blob. */
	TRY(sql_query(
		&tally->sql, &row,
		"SELECT '', title, code, gtin, addon, barcode, issue, issue_start, '', status, "
		"  price, '', currency, '', '', '', '', "
		"  id, quantity, min(shelved, quantity), agreed, day, was_delivered "
		"FROM open_copies "
		"WHERE barcode BETWEEN coalesce(?1, '') AND coalesce(?1, x'') AND NOT undone AND quantity "
		"AND NOT EXISTS (SELECT 1 FROM deliveries WHERE family = open_copies.family) "
		"ORDER BY barcode, id DESC",
		"t", barcode));
	while (TRY(sql_step(&tally->sql, row))) {
		int day = sql_day(row, LINE_TEXTS + 4);
		struct portion portion = { .id = sqlite3_column_int64(row, LINE_TEXTS),
					   .copies = sqlite3_column_int64(row, LINE_TEXTS + 1),
					   .day = day,
					   .keep_until = day + YEAR_DAYS };
		bool agreed = sqlite3_column_int(row, LINE_TEXTS + 3);
		struct tally_line like;

		line_read(&like, row);
		if (first < lines->count && strcmp(lines->all[first]->barcode, like.barcode) != 0)
			first = lines->count;
		if (agreed && status_can_be_allowed(like.status))
			like.status = STATUS_DUE;
		else if (sqlite3_column_int(row, LINE_TEXTS + 2) &&
			 line_has_status(&like, STATUS_DUE))
			like.status = STATUS_ON_SALE;
		TRY(add_portion(tally, lines, first, &like, portion, agreed));
		if (sqlite3_column_int(row, LINE_TEXTS + 5))
			find_line(lines, first, &like)->doubt = N_("its delivery note has gone");
	}
	return 0;
}

static void finish_line(const struct tally *tally, const struct tally_lines *lines,
			struct tally_line *line)
{
	line_add_figures(line);
	if (!((line_has_status(line, STATUS_DUE) && line->copies) || line->shortfall) ||
	    tally->is_former)
		line->doubt = "";
	else if (!*line->doubt && line_is_overdue(line, lines->date) && line->agreed < line->copies)
		line->doubt = N_("the deadline has passed since these were scanned");
}

static void finish_lines(const struct tally *tally, struct tally_lines *lines)
{
	for (size_t i = 0; i < lines->count; i++)
		finish_line(tally, lines, lines->all[i]);
}

/*
 * Not what could no longer be returned when this count began, or was a closed tally's. For
 * arrivals it goes by the last day of counting, which may have been of an older delivery.
 */
static int find_recalls(struct tally *tally, int date, struct recalls *recalls)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	TRY(sql_query(
		&tally->sql, &row,
		"SELECT (SELECT max(closed) FROM predecessors), min(?1, max("
		"  coalesce((SELECT min(day) FROM open_copies "
		"            WHERE NOT undone AND NOT clock_unset), ?1), "
		"  coalesce((SELECT date FROM notes WHERE NOT incoming ORDER BY number DESC LIMIT 1), ''))), "
		"  min(?1, coalesce((SELECT min(day, coalesce(date(max(came), '+6 days'), day)) "
		"    FROM open_copies LEFT JOIN deliveries USING (family, since) WHERE NOT undone "
		"    GROUP BY day ORDER BY day DESC LIMIT 1), ?1))",
		"d", date));
	TRY(sql_step(&tally->sql, row));
	*recalls = (struct recalls){ sql_day(row, 0), sql_day(row, tally->side ? 2 : 1) };
	return 0;
}

static int in_note_order(const void *one, const void *other, void *tally)
{
	return line_compare(*(struct tally_line *const *)one, *(struct tally_line *const *)other,
			    !((struct tally *)tally)->is_former);
}

void lines_sort(struct tally *tally, struct tally_line **lines, size_t count)
{
	if (count)
		qsort_r(lines, count, sizeof(void *), in_note_order, tally);
}

int lines_make_all(struct tally *tally, struct tally_lines *lines, bool with_not_scanned)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;
	struct recalls recalls = { 0 };

	if (with_not_scanned)
		TRY(find_recalls(tally, lines->date, &recalls));
	TRY(add_plain(tally, lines, NULL));
	TRY(sql_query(
		&tally->sql, &row,
		tally->side ?
			"SELECT family FROM open_copies WHERE family <> '' UNION SELECT family FROM deliveries "
			"WHERE ?2 NOT NULL AND (came IS NULL OR came BETWEEN date(?2, '-7 days') AND date(?1, '+7 days'))" :
			"SELECT family FROM open_copies WHERE family <> '' UNION "
			"SELECT family FROM deliveries WHERE off_sale <> '' AND off_sale <= ?1 "
			"AND iif(deadline = '', date(off_sale, '+31 days'), deadline) >= ?2",
		"dd", lines->date, recalls.on));
	while (TRY(sql_step(&tally->sql, row)))
		TRY(add_family((struct making){ tally, lines, .is_for_list = true },
			       sql_text(row, 0), with_not_scanned ? &recalls : NULL));
	finish_lines(tally, lines);
	lines_sort(tally, lines->all, lines->count);
	return 0;
}

int lines_read_open(struct tally *tally, struct tally_lines *lines)
{
	TRY(sql_execute(&tally->sql, "BEGIN"));
	return sql_end(&tally->sql, lines_make_all(tally, lines, false));
}

int lines_make_some(struct tally *tally, struct tally_lines *lines, const char *barcode,
		    const char *family)
{
	if (*family)
		TRY(add_family((struct making){ tally, lines, .is_for_list = false }, family,
			       NULL));
	TRY(add_plain(tally, lines, barcode));
	finish_lines(tally, lines);
	return 0;
}

static int due_first(const void *a, const void *b)
{
	const struct tally_line *one = *(struct tally_line *const *)a,
				*other = *(struct tally_line *const *)b;

	return line_has_status(other, STATUS_DUE) - line_has_status(one, STATUS_DUE) ?:
		       one->consignment - other->consignment			     ?:
		       (one->made > other->made) - (one->made < other->made);
}

int lines_compare(struct tally *tally, struct tally_lines *lines, const struct tally_lines *before)
{
	for (size_t i = 0; i < lines->count; i++) {
		lines->all[i]->change = lines->all[i]->copies;
		lines->all[i]->is_news = lines->all[i]->differs = line_is_counted(lines->all[i]);
	}
	for (size_t i = 0; i < before->count; i++) {
		const struct tally_line *former = before->all[i];
		struct tally_line *line = find_line(lines, 0, former);

		if (!line) {
			TRY(lines_add(tally, lines, former));
			line = lines->all[lines->count - 1];
			line->copies = line->agreed = 0;
			finish_line(tally, lines, line);
		}
		line->change = line->copies - former->copies;
		line->is_news = line->change || line_is_counted(line) != line_is_counted(former);
		line->differs = line->is_news || line->id != former->id ||
				line->agreed != former->agreed ||
				strcmp(line->barcode, former->barcode) != 0 ||
				strcmp(line->doubt, former->doubt) != 0;
	}
	if (lines->count)
		qsort(lines->all, lines->count, sizeof(void *), due_first);
	return 0;
}
