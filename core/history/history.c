// SPDX-License-Identifier: MIT
#include "history.h"

#include <errno.h>
#include <string.h>

static bool is_periodical(const char *gtin)
{
	return sightings_can_take(gtin, "01") && profile_stem_len(gtin);
}

int history_add(struct history *history, const char *gtin, const char *addon, int day, int count,
		const char *name)
{
	struct seen_title *title;

	history->rows++;
	history->no_addon += !*addon && is_periodical(gtin);
	if (count <= 0 || !sightings_can_take(gtin, addon))
		return 0;
	title = sightings_add(&history->sightings, gtin, addon, day, count);
	if (!title)
		return -ENOMEM;
	history->sales++;
	if (history->keep_names && name && *name && !title->note)
		title->note = strdup(name);
	return 0;
}

static bool wants(void *data, const struct code *code)
{
	(void)data;
	return sightings_can_take(code->gtin, code->addon) || is_periodical(code->gtin);
}

/* A refund has a negative count, and is of an old copy. */
static int take_sale(void *data, const struct sale *sale)
{
	const struct code *code = sale->code ?: &(struct code){ 0 };

	return history_add(data, code->gtin, code->addon, sale->day, sale->count, sale->title);
}

int history_read(struct history *history, const struct table_source *source, int fd)
{
	struct till_roll roll = { take_sale, wants, .data = history };
	struct table table;
	int r = till_roll_open(&table, source, fd) ?: till_roll_read(&roll, &table);

	history->bad += table.bad_rows + table.bad_cells;
	till_roll_doubt(&roll, &table, history->doubt);
	table_close(&table);
	return r;
}
