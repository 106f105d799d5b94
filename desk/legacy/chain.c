// SPDX-License-Identifier: MIT
#include "chain.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>

#include "former.h"

/*
 * Each query is given the id of the last copy and the number of the last note so far, and whether
 * this is the first file. What a later one took over from those before it is here already.
 */
static const struct {
	const char *select, *insert;
} tables[] = {
	{ "SELECT number + ?2, supplier, date, shop, shop_address, account, reference, 0, "
	  "  line_order, language, incoming FROM notes",
	  "INSERT INTO notes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)" },
	{ "SELECT *, ?2 FROM note_lines",
	  "INSERT INTO note_lines VALUES (?1 + ?28, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, "
	  "  ?13, ?14, ?15, ?16, ?17, ?18, ?19, ?20, ?21, ?22, ?23, ?24, ?25, ?26, ?27)" },
	{ "SELECT gtin, addon, day, issue_day, has_successor, supplier, copies, keep_until, "
	  "  note + ?2, origin FROM returned WHERE origin IS NULL OR ?3",
	  "INSERT INTO returned VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)" },
	{ "SELECT id + ?1, counted, undone, scanner, seq, iif(closed IS NULL, cursor, NULL), raw, gtin, "
	  "  addon, quantity, day, rules, clock_unset, shelved, agreed, picked, "
	  "  iif(note, note + ?2, note), incoming, supplier FROM copies, tally",
	  "INSERT INTO copies VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)" },
	{ "SELECT id + ?1, barcode, family, since, status, is_final, day_unsure, was_delivered, code, title, issue, "
	  "  issue_start, price, currency FROM judgements",
	  "INSERT INTO judgements VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)" },
	{ "SELECT deliveries.* FROM deliveries, tally WHERE closed IS NULL",
	  "INSERT OR REPLACE INTO deliveries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
	  "  ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)" },
	{ "SELECT * FROM arrived WHERE origin IS NULL OR ?3",
	  "INSERT INTO arrived VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)" },
	{ "SELECT * FROM dismissed", "INSERT OR IGNORE INTO dismissed VALUES (?, ?, ?)" },
	{ "SELECT * FROM preferences", "INSERT OR REPLACE INTO preferences VALUES (?, ?, ?, ?)" },
	{ "SELECT started, scanner, cursor, incoming FROM visits",
	  "INSERT INTO visits VALUES (NULL, ?, ?, ?, ?)" },
	/* With an open one's purpose, the scans that wait for it come to the new tally. */
	{ "SELECT iif(closed IS NULL, purpose, NULL), titles, deliveries, judged_ns FROM tally",
	  "UPDATE tally SET purpose = coalesce(?, purpose), titles = ?, deliveries = ?, "
	  "  judged_ns = ?, has_chain = 1" },
};

static void name_file(const char *first, unsigned int number, char path[PATH_MAX])
{
	const char *name = basename(first), *dot = strrchr(name, '.');
	const char *ending = dot > name ? dot : strchr(name, '\0');

	snprintf(path, PATH_MAX, "%.*s%s%.0u%s", (int)(ending - first), first,
		 number > 1 ? "-" : "", number > 1 ? number : 0, ending);
}

static unsigned int find_last(const char *first, char path[PATH_MAX])
{
	unsigned int number = 1;

	do
		name_file(first, ++number, path);
	while (access(path, F_OK) == 0);
	name_file(first, --number, path);
	return number;
}

void chain_find_last(const char *first, char path[PATH_MAX])
{
	find_last(first, path);
}

/* The last file that holds all before it, or else the first that there is. */
static unsigned int find_start(const char *first, unsigned int last)
{
	struct tally_glance glance;
	char path[PATH_MAX];

	for (; last > 1; last--) {
		name_file(first, last, path);
		if (tally_glance(path, &glance) && glance.has_chain)
			return last;
	}
	return access(first, F_OK) == 0 ? 1 : 2;
}

static int add_file(struct tally *tally, const char *path, bool is_first)
{
	CLEANUP(tally_freep) struct tally *file = NULL;
	int64_t copy = TRY(sql_run(&tally->sql, "SELECT max(id) FROM copies", ""));
	int64_t note = TRY(sql_run(&tally->sql, "SELECT max(number) FROM notes", ""));
	char cause[SQL_ERROR_SIZE];
	int r = former_open(&file, path, SIDE_RETURNS);

	if (r >= 0 && (tally_is_locked(file, TALLY_DESK_LOCK(SIDE_RETURNS)) ||
		       tally_is_locked(file, TALLY_DESK_LOCK(SIDE_ARRIVALS))))
		r = sql_fail(&file->sql, -EBUSY, "another desk has it open");
	for (size_t i = 0; i < ARRAY_SIZE(tables) && r >= 0; i++) {
		CLEANUP(sqlite3_resetp) sqlite3_stmt *rows = NULL;

		r = sql_query(&file->sql, &rows, tables[i].select, "iii", copy, note,
			      (int64_t)is_first);
		if (r >= 0)
			TRY(sql_copy_rows(&tally->sql, tables[i].insert, rows));
	}
	if (r >= 0)
		return 0;
	snprintf(cause, sizeof(cause), "%.80s: %.160s", basename(path), tally_error(file));
	return sql_fail(&tally->sql, r, cause);
}

static int add_files(struct tally *tally, const char *first, unsigned int start, unsigned int last)
{
	char path[PATH_MAX];

	for (unsigned int number = start; number <= last; number++) {
		name_file(first, number, path);
		TRY(add_file(tally, path, number == start));
	}
	return 0;
}

static int write_draft(const char *draft, const char *first, unsigned int start, unsigned int last,
		       char error[SQL_ERROR_SIZE])
{
	CLEANUP(tally_freep) struct tally *tally = NULL;
	int r = tally_open(&tally, draft, TALLY_CREATE, SIDE_RETURNS) ?: tally_begin(tally);

	if (r >= 0)
		r = sql_end(&tally->sql, add_files(tally, first, start, last));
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

int chain_gather(const char *first, char path[PATH_MAX], char error[SQL_ERROR_SIZE])
{
	CLEANUP(closep) int folder = -1;
	struct tally_glance glance;
	unsigned int start, last;
	char draft[PATH_MAX + 8];
	int r;

	snprintf(draft, sizeof(draft), "%.*s.", (int)(basename(first) - first), first);
	folder = open(draft, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	/* Against a second server. */
	flock(folder, LOCK_EX);
	last = find_last(first, path);
	start = find_start(first, last);
	if (start >= last && !(tally_glance(path, &glance) && glance.closed))
		return 0;
	name_file(first, last + 1, path);
	snprintf(draft, sizeof(draft), "%s.new", path);
	remove_draft(draft);
	r = write_draft(draft, first, start, last, error);
	if (r >= 0 && (rename(draft, path) < 0 || fsync(folder) < 0)) {
		r = -errno;
		snprintf(error, SQL_ERROR_SIZE, "%s", strerror(-r));
	}
	remove_draft(draft);
	return r;
}
