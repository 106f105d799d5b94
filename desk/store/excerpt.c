// SPDX-License-Identifier: MIT
#include "excerpt.h"

#include <glib.h>
#include <string.h>

#define OF_LINES "line IS NULL OR line IN (SELECT id FROM main.lines)"

/* The lines are copied before the tables that go by them. */
static const struct {
	const char *name, *wanted;
} tables[] = {
	{ "tally", "true" },
	{ "preferences", "true" },
	{ "predecessors", "true" },
	{ "copies", "false" },
	{ "notes", "false" },
	{ "issues", "id = (SELECT max(id) FROM kept.issues)" },
	{ "lines", "id IN (SELECT id FROM main.wanted)" },
	{ "returned", OF_LINES },
	{ "arrived", OF_LINES },
	{ "piles", "incoming = 0 OR " OF_LINES },
	{ "judgements", "pile IN (SELECT id FROM main.piles)" },
	{ "deliveries", "true" },
	{ "invoiced", "true" },
};

/* As that file has them, since a migration may have left its columns in another order. */
static int create_as_kept(struct sql *copy, const char *table, const char *type)
{
	g_autoptr(GPtrArray) statements = g_ptr_array_new_with_free_func(g_free);

	TRY(sql_texts(
		copy, statements,
		"SELECT sql FROM kept.sqlite_schema WHERE (tbl_name, type) = (?, ?) AND sql NOT NULL",
		"tt", table, type));
	for (guint i = 0; i < statements->len; i++)
		TRY(sql_execute(copy, statements->pdata[i]));
	return 0;
}

static int copy_tables(struct sql *copy, int first, int last)
{
	TRY(sql_execute(copy, "CREATE TABLE wanted (id INTEGER PRIMARY KEY)"));
	/* With all lines of their issues, and the last one, whose id is not to be given again. */
	TRY(sql_run(
		copy,
		"INSERT INTO wanted SELECT id FROM kept.lines WHERE issue IN (SELECT issue FROM kept.lines "
		"  WHERE until >= ?1 AND coalesce(day <= ?2, true)) OR id = (SELECT max(id) FROM kept.lines)",
		"dd", first, last));
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
		g_autofree char *insert = g_strdup_printf(
			"INSERT INTO main.%s SELECT * FROM kept.%s WHERE %s ORDER BY %s",
			tables[i].name, tables[i].name, tables[i].wanted,
			strcmp(tables[i].wanted, OF_LINES) == 0 ? "rowid" : "1");

		TRY(create_as_kept(copy, tables[i].name, "table"));
		TRY(sql_execute(copy, insert));
		TRY(create_as_kept(copy, tables[i].name, "index"));
	}
	return 0;
}

int excerpt_fill(struct sql *copy, const char *path, int first, int last)
{
	TRY(sql_execute(copy, "PRAGMA synchronous = OFF; PRAGMA cache_size = -16000"));
	TRY(sql_run(copy, "ATTACH ? AS kept", "t", path));
	TRY(sql_begin(copy, false));
	TRY(sql_end(copy, copy_tables(copy, first, last)));
	return sql_execute(copy, "DETACH kept");
}
