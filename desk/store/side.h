/* SPDX-License-Identifier: MIT */
/* What differs between returns and arrivals. desk/returns/ and desk/arrivals/ each have one. */
#ifndef DESK_STORE_SIDE_H
#define DESK_STORE_SIDE_H

#include "days.h"
#include "family.h"

/**
 * struct shelf_figures - what a tally says of an issue on the shelf list
 * @line: the id of its delivery line, or 0
 * @top_up: its day, if it is one
 * @delivered: less what is claimed as short, or -1 if that is unknown
 * @counted: how many copies are due and not sent yet or have arrived, or -1 with no tally
 */
struct shelf_figures {
	int64_t line, delivered, counted;
	int top_up;
	bool is_sold_out;
};

/**
 * struct side - a table of operations
 * @share: shares the copies of a family out
 * @name_families: adds those that a list can have lines of
 * @add_lines: shares a family out, and adds its lines. With no @days they are to be compared
 * @add_to_shelf: adds a struct shelf_figures for what is left to do of a shared-out consignment
 * @asks_for_money: a note is made only if it has such a line
 * @is_told: the note has this line
 * @store_sent: stores what the lines that have their `note` use up. Returns how many copies it has
 * dropped, as no note had listed them for a month
 */
struct side {
	void (*share)(const struct sharing *sharing);
	int (*name_families)(struct tally *tally, int date, const struct list_days *days,
			     GPtrArray *names);
	int (*add_lines)(struct tally *tally, struct family *family, const struct list_days *days,
			 struct tally_lines *lines);
	void (*add_to_shelf)(const struct family *family, size_t consignment, int today,
			     GArray *shelf);
	bool (*asks_for_money)(const struct tally_line *line);
	bool (*is_told)(const struct tally_line *line);
	int64_t (*store_sent)(struct tally *tally, const struct tally_lines *lines);
};

#endif
