/* SPDX-License-Identifier: MIT */
/* The open lines as the pages have them, and each supplier's totals. */
#ifndef WEB_DESK_BOARD_H
#define WEB_DESK_BOARD_H

#include "desk/returns_note.h"
#include "desk/shelf.h"

/* Starts zeroed. It @is_read once it has the lines, and @has_moved once one has changed since. */
struct board {
	struct tally_lines lines;
	bool is_read, has_moved;
};

void board_clear(struct board *board);
int board_read(struct board *board, struct tally *tally, int day);

/* Takes a @line that has moved. */
void board_move(struct board *board, const struct tally_line *line);

/* Adds the list `drafts`. */
void board_add_drafts(const struct board *board, enum tally_side side, struct pubscan_event *event);

/* These add to what is open in @event. */
void board_add_draft(struct pubscan_event *event, const char *supplier,
		     const struct note_totals *totals, enum tally_side side);
void board_add_line(struct pubscan_event *event, const struct tally_line *line, int day);
void board_add_shelf_item(struct pubscan_event *event, const struct shelf_item *item);

/* Its `issue_text`, from a @record with the fields of an issue. */
void board_add_issue_text(struct pubscan_event *event, const struct pubscan_value *record);

#endif
