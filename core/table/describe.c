// SPDX-License-Identifier: MIT
#include "describe.h"

#include <stdio.h>

#include "core/common/event.h"
#include "core/workbook/merged_cells.h"

#define ROWS_SHOWN 4
#define CELLS_SHOWN 100

struct glance {
	const struct table *table;
	struct pubscan_event *event;
	int rows;
};

static const char *public_name(enum column column)
{
	if (column == COLUMNS)
		return NULL;
	if (column < CODE_COLUMNS)
		return column_name(COLUMN_CODE);
	return column_name(column == COLUMN_FREQUENCY ? COLUMN_PERIODICITY : column);
}

void table_describe(const struct table *table, struct pubscan_event *event)
{
	struct column_choice choice;

	event_put(event, "sheet", table->sheet);
	pubscan_event_open(event, "columns", PUBSCAN_LIST);
	for (size_t i = 0; i < table->header.count; i++) {
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		pubscan_event_add_string(event, "name", table->header.names[i]);
		event_put(event, "taken_for", public_name(header_column(&table->header, i + 1)));
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
	pubscan_event_open(event, "absent_columns", PUBSCAN_LIST);
	for (const char *rest = table->source.choices ?: ""; column_next_choice(&rest, &choice);) {
		char name[128];

		snprintf(name, sizeof(name), "%.*s", (int)choice.len, choice.name);
		if (!header_has_chosen(&table->header, &choice))
			pubscan_event_add_string(event, NULL, name);
	}
	pubscan_event_close(event);
	pubscan_event_add_integer(event, "bad_rows", (int64_t)table->bad_rows);
	pubscan_event_add_integer(event, "bad_cells", (int64_t)table->bad_cells);
}

static int add_row(void *data, const struct table_row *row)
{
	struct glance *glance = data;

	if (row->line <= glance->table->header.line)
		return 0;
	pubscan_event_open(glance->event, NULL, PUBSCAN_LIST);
	for (size_t i = 0; i < row->count && i < CELLS_SHOWN; i++)
		pubscan_event_add_string(glance->event, NULL, merged_unmarked(row->cells[i]));
	pubscan_event_close(glance->event);
	return ++glance->rows == ROWS_SHOWN;
}

void table_glance(const struct table *table, struct pubscan_event *event)
{
	const struct header *header = &table->header;

	table_describe(table, event);
	event_put(event, "heading", table->heading);
	pubscan_event_open(event, "sheets", PUBSCAN_LIST);
	for (size_t i = 0; i < table->n_sheets; i++) {
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		event_put(event, "name", table->sheets[i].name);
		pubscan_event_add_integer(event, "has_codes", table->sheets[i].has_codes);
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
	pubscan_event_open(event, "rows", PUBSCAN_LIST);
	if (table->file)
		csv_rows_read(table->file, header->delimiter ?: '\t', header->count, add_row,
			      &(struct glance){ table, event, 0 }, &(unsigned long){ 0 });
	pubscan_event_close(event);
}
