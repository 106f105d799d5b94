// SPDX-License-Identifier: MIT
#include "chain.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>

#include "former.h"
#include "desk/store/locks.h"
#include "handed_on.h"
#include "client/terminal/message.h"

/*
 * Each query is given the id of the last copy and the number of the last note so far, and whether
 * this is the first file and the last. What a later one took over from those before it is here
 * already. Only the last one's lines and piles go on.
 */
static const struct handed_on tables[] = {
	{ "INSERT INTO notes",
	  "SELECT number + ?2 AS number, supplier, date, shop, shop_address, account, reference, "
	  "  0 AS closing, line_order, language, incoming FROM notes" },
	{ "INSERT INTO note_lines",
	  "SELECT note + ?2 AS note, position, supplier, title, code, gtin, addon, barcode, issue, "
	  "  issue_start, on_sale, status, price, net_price, currency, deadline, doubt, copies, "
	  "  delivered, returned_earlier, agreed, sold, credit, article, place, short, extra, top_up, "
	  "  sold_out FROM note_lines" },
	{ "INSERT INTO returned",
	  "SELECT gtin, addon, day, issue_day, has_successor, supplier, copies, keep_until, "
	  "  note + ?2 AS note, origin, iif(?4, line, NULL) AS line FROM returned "
	  "WHERE origin IS NULL OR ?3" },
	{ "INSERT INTO arrived", "SELECT " ARRIVED_COLUMNS ", origin, iif(?4, line, NULL) AS line "
				 "FROM arrived WHERE origin IS NULL OR ?3" },
	{ "INSERT INTO arrived", "SELECT * FROM (" SUMS_OF_PILES ") WHERE NOT ?4" },
	{ "INSERT INTO issues", "SELECT * FROM issues WHERE ?4" },
	{ "INSERT INTO lines", "SELECT * FROM lines WHERE ?4" },
	{ "INSERT INTO piles",
	  "SELECT id, incoming, gtin, addon, day, rules, clock_unset, barcode, "
	  "  agreed, picked, supplier, line, hold FROM piles WHERE ?4" },
	{ "INSERT INTO copies",
	  "SELECT id + ?1 AS id, counted, undone, scanner, seq, "
	  "  iif(closed IS NULL, cursor, NULL) AS cursor, raw, gtin, addon, quantity, day, rules, "
	  "  clock_unset, shelved, picked, iif(note, note + ?2, note) AS note, incoming, "
	  "  iif(?4, pile, NULL) AS pile, is_part FROM copies, tally" },
	{ "INSERT INTO judgements", "SELECT * FROM judgements WHERE ?4" },
	{ "INSERT INTO deliveries",
	  "SELECT deliveries.* FROM deliveries, tally WHERE closed IS NULL" },
	{ "INSERT INTO invoiced", "SELECT invoiced.* FROM invoiced, tally WHERE closed IS NULL" },
	{ "INSERT OR IGNORE INTO dismissed", "SELECT * FROM dismissed" },
	{ "REPLACE INTO preferences", "SELECT * FROM preferences" },
	{ "INSERT INTO visits", "SELECT started, scanner, cursor, incoming FROM visits" },
	/* With an open one's purpose, the scans that wait for it come to the new tally. */
	{ "REPLACE INTO tally",
	  "SELECT 1 AS rowid, iif(closed IS NULL, purpose, 'returns-' || lower(hex(randomblob(16)))) "
	  "  AS purpose, titles, deliveries, judged_ns, opened, 1 AS has_chain FROM tally" },
};

static void name_file(const char *first, unsigned int number, char path[PATH_MAX])
{
	const char *name = basename(first), *dot = strrchr(name, '.');
	const char *ending = dot > name ? dot : strchr(name, '\0');

	snprintf(path, PATH_MAX, "%.*s%s%.0u%s", (int)(ending - first), first,
		 number > 1 ? "-" : "", number > 1 ? number : 0, ending);
}

/**
 * struct chain - the files that have to be gathered
 * @numbers: of unsigned int: from the last file that holds all before it, or else from the first
 * @next: the first number that no file has
 */
struct chain {
	const char *first;
	GArray *numbers;
	unsigned int next;
	struct tally_glance last;
};

static void chain_clear(struct chain *chain)
{
	g_array_unref(chain->numbers);
}

/* A file that merely has such a name is none of it. */
static struct chain find_chain(const char *first, char last[PATH_MAX])
{
	struct chain chain = { first, g_array_new(false, false, sizeof(unsigned int)), .next = 1 };
	char path[PATH_MAX];

	for (snprintf(last, PATH_MAX, "%s", first);; chain.next++) {
		struct tally_glance glance;

		name_file(first, chain.next, path);
		if (access(path, F_OK) < 0 && chain.next > 1)
			return chain;
		tally_glance(path, &glance);
		if (glance.has_chain)
			chain.numbers->len = 0;
		if (access(path, F_OK) < 0 ||
		    (chain.numbers->len &&
		     (!chain.last.closed || strcmp(glance.previous, chain.last.purpose) != 0)))
			continue;
		g_array_append_val(chain.numbers, chain.next);
		chain.last = glance;
		memcpy(last, path, sizeof(path));
	}
}

void chain_find_last(const char *first, char path[PATH_MAX])
{
	struct chain chain = find_chain(first, path);

	chain_clear(&chain);
}

static int add_file(struct tally *tally, const char *path, bool is_first, bool is_last)
{
	CLEANUP(tally_freep) struct tally *file = NULL;
	int64_t copy = TRY(sql_run(&tally->sql, "SELECT max(id) FROM copies", ""));
	int64_t note = TRY(sql_run(&tally->sql, "SELECT max(number) FROM notes", ""));
	char cause[SQL_ERROR_SIZE];
	int r = former_open(&file, path, SIDE_RETURNS);

	if (r >= 0 && (locks_is_taken(file->lock_fd, TALLY_DESK_LOCK(SIDE_RETURNS)) ||
		       locks_is_taken(file->lock_fd, TALLY_DESK_LOCK(SIDE_ARRIVALS))))
		r = sql_fail(&file->sql, -EBUSY, "another desk has it open");
	for (size_t i = 0; i < ARRAY_SIZE(tables) && r >= 0; i++) {
		CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;

		r = sql_query(&file->sql, &rows, tables[i].select, "iiii", copy, note,
			      (int64_t)is_first, (int64_t)is_last);
		if (r >= 0)
			TRY(sql_copy_rows(&tally->sql, tables[i].insert, rows));
	}
	if (r >= 0)
		return 0;
	snprintf(cause, sizeof(cause), "%.80s: %.160s", basename(path), tally_error(file));
	return sql_fail(&tally->sql, r, cause);
}

static int add_files(struct tally *tally, const struct chain *chain)
{
	char path[PATH_MAX];

	for (guint i = 0; i < chain->numbers->len; i++) {
		name_file(chain->first, g_array_index(chain->numbers, unsigned int, i), path);
		TRY(add_file(tally, path, !i, i + 1 == chain->numbers->len));
	}
	return 0;
}

static int write_draft(const char *draft, const struct chain *chain, char error[SQL_ERROR_SIZE])
{
	CLEANUP(tally_freep) struct tally *tally = NULL;
	int r = tally_open(&tally, draft, TALLY_CREATE, SIDE_RETURNS) ?: tally_begin(tally);

	if (r >= 0)
		r = sql_end(&tally->sql, add_files(tally, chain));
	snprintf(error, SQL_ERROR_SIZE, "%s", tally_error(tally));
	return r;
}

static void remove_draft(const char *draft)
{
	char journal[PATH_MAX + 16];

	snprintf(journal, sizeof(journal), "%s-journal", draft);
	unlink(draft);
	unlink(journal);
}

/* Returns its descriptor, locked against a second server. */
static int lock_folder(const char *first)
{
	g_autofree char *path = g_path_get_dirname(first);
	int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	flock(folder, LOCK_EX);
	return folder;
}

static void point_out_others(const struct chain *chain)
{
	unsigned int number = g_array_index(chain->numbers, unsigned int, chain->numbers->len - 1);
	char path[PATH_MAX];

	while (++number < chain->next) {
		name_file(chain->first, number, path);
		message_error(
			"%s was not begun with --after the tally before it, so its copies are left in it",
			path);
	}
}

int chain_gather(const char *first, char path[PATH_MAX], char error[SQL_ERROR_SIZE])
{
	CLEANUP(closep) int folder = lock_folder(first);
	CLEANUP(chain_clear) struct chain chain = find_chain(first, path);
	char draft[PATH_MAX + 8];
	int r;

	if (chain.numbers->len < 2 && !chain.last.closed)
		return 0;
	point_out_others(&chain);
	name_file(first, chain.next, path);
	snprintf(draft, sizeof(draft), "%s.new", path);
	remove_draft(draft);
	r = write_draft(draft, &chain, error);
	if (r >= 0 && (rename(draft, path) < 0 || fsync(folder) < 0)) {
		r = -errno;
		snprintf(error, SQL_ERROR_SIZE, "%s", strerror(-r));
	}
	remove_draft(draft);
	return r;
}
