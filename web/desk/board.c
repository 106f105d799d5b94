// SPDX-License-Identifier: MIT
#include "board.h"

#include "core/common/event.h"
#include "core/common/words.h"
#include "desk/counting.h"
#include "desk/fields.h"
#include "desk/rules/status.h"
#include "host/event/field.h"

void board_clear(struct board *board)
{
	lines_clear(&board->lines);
	board->is_read = board->has_moved = false;
}

int board_read(struct board *board, struct tally *tally, int day)
{
	board_clear(board);
	board->lines.date = day;
	TRY(listing_read_open(tally, &board->lines));
	board->is_read = true;
	return 0;
}

void board_move(struct board *board, const struct tally_line *line)
{
	struct tally_line *own = lines_find(&board->lines, 0, line);

	board->has_moved = true;
	if (!own) {
		lines_add(&board->lines, line);
		return;
	}
	*own = *line;
	for (size_t i = 0; i < LINE_TEXTS; i++)
		own->texts[i] = lines_text(&board->lines, line->texts[i]);
}

void board_add_draft(struct pubscan_event *event, const char *supplier,
		     const struct note_totals *totals, enum tally_side side)
{
	pubscan_event_add_string(event, "supplier", supplier);
	fields_add_totals(event, totals, side == SIDE_ARRIVALS);
	if (side == SIDE_ARRIVALS)
		pubscan_event_add_integer(event, "apart", totals->apart);
	pubscan_event_add_integer(event, "mark", totals->mark);
}

void board_add_drafts(const struct board *board, enum tally_side side, struct pubscan_event *event)
{
	g_autoptr(GHashTable) totals = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
	g_autoptr(GPtrArray) suppliers = g_ptr_array_new();

	for (size_t i = 0; i < board->lines.count; i++) {
		const struct tally_line *line = board->lines.all[i];

		if (!line_is_counted(line))
			continue;
		if (!g_hash_table_contains(totals, line->supplier)) {
			g_hash_table_insert(totals, (void *)line->supplier,
					    g_new0(struct note_totals, 1));
			g_ptr_array_add(suppliers, (void *)line->supplier);
		}
		note_totals_add(g_hash_table_lookup(totals, line->supplier), line);
	}
	pubscan_event_open(event, "drafts", PUBSCAN_LIST);
	for (guint i = 0; i < suppliers->len; i++) {
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		board_add_draft(event, suppliers->pdata[i],
				g_hash_table_lookup(totals, suppliers->pdata[i]), side);
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
}

static void add_issue_text(struct pubscan_event *event, const struct tally_line *line)
{
	pubscan_event_add_string(event, "issue_text",
				 line_issue_in_words(line, (char[LINE_ISSUE_SIZE]){ 0 }));
}

void board_add_line(struct pubscan_event *event, const struct tally_line *line, int day)
{
	bool has_arrived = line_has_status(line, STATUS_ARRIVED);

	fields_add_line(event, line);
	add_issue_text(event, line);
	if (has_arrived) {
		pubscan_event_add_integer(event, "short", line->shortfall);
		pubscan_event_add_integer(event, "is_checked", line_is_counted(line));
	}
	event_put(event, "reason", status_describe(has_arrived ? STATUS_EXTRA : line->status));
	event_put(event, "doubt_text", _(line->doubt));
	pubscan_event_add_integer(event, "can_allow", counting_can_allow(line, day));
	pubscan_event_add_integer(event, "id", line->id);
	pubscan_event_add_integer(event, "delivery", line->delivery);
}

static struct tally_line name_of(const struct pubscan_value *record)
{
	return (struct tally_line){ .issue = record_text(record, "issue"),
				    .issue_start = record_text(record, "issue_start"),
				    .addon = record_text(record, "addon"),
				    .on_sale = "",
				    .top_up = "" };
}

void board_add_issue_text(struct pubscan_event *event, const struct pubscan_value *record)
{
	struct tally_line name = name_of(record);

	add_issue_text(event, &name);
}

void board_add_shelf_item(struct pubscan_event *event, const struct shelf_item *item)
{
	struct tally_line name = name_of(pubscan_event_root(item->judgement->event));
	char on_sale[CALENDAR_TEXT_SIZE] = "", top_up[CALENDAR_TEXT_SIZE] = "";

	if (item->judgement->shares_barcode)
		calendar_format(item->judgement->delivery->since, on_sale);
	if (item->figures.top_up)
		calendar_format(item->figures.top_up, top_up);
	name.on_sale = on_sale;
	name.top_up = top_up;
	fields_add_shelf_item(event, item);
	add_issue_text(event, &name);
	pubscan_event_add_integer(event, "delivery", item->figures.line);
	pubscan_event_add_integer(event, "is_sold_out", item->figures.is_sold_out);
}
