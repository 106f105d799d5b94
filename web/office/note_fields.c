// SPDX-License-Identifier: MIT
#include "note_fields.h"

#include <errno.h>

#include "client/language/language.h"
#include "core/common/event.h"
#include "core/common/money.h"
#include "core/deliveries/doubts.h"
#include "host/event/field.h"

#define FAULTS_SHOWN 20
#define ROWS_SHOWN 1000

/* The remedies name flags, which the page has not. */
static void add_fault(void *data, const char *path, unsigned long line, const char *cause,
		      const char *remedy)
{
	struct note_fields *fields = data;

	(void)remedy;
	if (strcmp(path, fields->path) != 0)
		fields->faults = 0;
	snprintf(fields->path, sizeof(fields->path), "%s", path);
	snprintf(fields->last_cause, sizeof(fields->last_cause), "%s", cause);
	if (++fields->faults > FAULTS_SHOWN)
		return;
	pubscan_event_open(fields->event, NULL, PUBSCAN_RECORD);
	event_put(fields->event, "note", basename(path));
	pubscan_event_add_integer(fields->event, "line", (int64_t)line);
	event_put(fields->event, "cause", cause);
	pubscan_event_close(fields->event);
}

struct reporter note_fields_open_faults(struct note_fields *fields, const char *path)
{
	pubscan_event_open(fields->event, "problems", PUBSCAN_LIST);
	return (struct reporter){ path, add_fault, fields, _ };
}

void note_fields_add_glance(struct pubscan_event *event, const struct pubscan_event *glance,
			    int result)
{
	pubscan_event_add_integer(event, "is_no_text", result == -EILSEQ);
	pubscan_event_open(event, "file", PUBSCAN_RECORD);
	event_copy_fields(event, pubscan_event_root(glance));
	pubscan_event_close(event);
}

static void add_day(struct pubscan_event *event, const char *name, int day)
{
	if (day)
		event_put_day(event, name, day);
}

static void add_row(struct pubscan_event *event, const struct pubscan_deliveries *rows,
		    const struct delivery *row, unsigned int doubts)
{
	char barcode[BARCODE_TEXT_SIZE], net[MONEY_SIZE];

	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	event_put(event, "addon", plain_note_barcode(row, barcode));
	pubscan_event_add_integer(event, "line", row->line);
	event_put(event, "gtin", barcode);
	event_put(event, "title", deliveries_text(rows, row->title));
	event_put(event, "issue", deliveries_text(rows, row->issue));
	add_day(event, "on_sale", row->on_sale);
	add_day(event, "recall", row->recall);
	add_day(event, "deadline", row->deadline);
	if (row->copies != DELIVERY_NONE)
		pubscan_event_add_integer(event, "copies",
					  row->flags & ROW_TAKES_OFF ? -row->copies : row->copies);
	event_put(event, "price", deliveries_text(rows, row->price));
	event_put(event, "net_price", plain_note_net_price(rows, row, net));
	event_put(event, "currency", deliveries_text(rows, row->currency));
	event_put(event, "doubt", _(doubts_describe(doubts)));
	pubscan_event_close(event);
}

void note_fields_add(struct pubscan_event *event, const struct delivery_note *note,
		     const char *name, const struct intake *intake)
{
	const struct pubscan_value *columns =
		note->rows ? field_find(note->rows->layout, "columns") : NULL;

	plain_note_describe(note, intake ? &intake->summary : NULL, name, event);
	pubscan_event_open(event, "columns", PUBSCAN_LIST);
	if (columns)
		event_copy_fields(event, columns);
	pubscan_event_close(event);
	pubscan_event_open(event, "items", PUBSCAN_LIST);
	for (size_t i = 0; i < deliveries_count(note->rows) && i < ROWS_SHOWN; i++)
		add_row(event, note->rows, deliveries_at(note->rows, i),
			intake ? intake_doubts(intake, i) : deliveries_at(note->rows, i)->doubts);
	pubscan_event_close(event);
}
