/* SPDX-License-Identifier: MIT */
/* The note for each supplier: its heading, lines and totals. And closing a tally, as it was sent.
 */
#ifndef DESK_RETURNS_NOTE_H
#define DESK_RETURNS_NOTE_H

#include "host/settings/settings.h"
#include "lines.h"

/* ISO 4217 has fewer. */
#define CURRENCIES_MAX 256

/* Absent texts are "". */
struct note_heading {
	char supplier[512];
	char shop[SETTING_MAX];
	char shop_address[SETTING_MAX];
	char account[SETTING_MAX];
	char reference[2 * SETTING_MAX];
	char date[CALENDAR_TEXT_SIZE];
	bool closed;
};

/**
 * struct note_totals - the sums of lines
 * @unpriced: of the copies that are @due, how many add no credit
 * @not_scanned: how many recalled issues have no copy
 */
struct note_totals {
	int64_t due, apart, unpriced, not_scanned;
	struct note_credit {
		char currency[4];
		struct money sum;
	} credits[CURRENCIES_MAX];
	size_t n_credits;
};

void note_totals_add(struct note_totals *totals, const struct tally_line *line);

enum note_part {
	NOTE_DUE,
	NOTE_APART,
	NOTE_NOT_SCANNED,
	NOTE_PARTS,
};

/* The note that is being read. @totals has its lines so far. */
struct returns_note {
	struct note_heading heading;
	struct note_totals totals;
	enum note_part part;
	size_t lines_in_part;
};

/*
 * For each note: @start, then for each of its three parts the lines and @end_part, even if it has
 * none. Only @line is required.
 */
struct note_writer {
	void (*start)(void *data, const struct returns_note *note);
	void (*line)(void *data, const struct returns_note *note, const struct tally_line *line);
	void (*end_part)(void *data, const struct returns_note *note);
	void *data;
};

/**
 * struct note_request - which notes, and what heads them while the tally is open
 * @supplier: in any case; NULL for all
 * @day: their date. Unless it is @fixed, the day of the last scan wins if that is later
 */
struct note_request {
	const struct settings *settings;
	const char *supplier;
	int day;
	bool fixed;
};

/* Returns how many notes there were. */
int note_read_all(struct tally *tally, const struct note_request *request,
		  const struct note_writer *writer);

/* From now on the tally's lines and headings never change. */
int note_close_tally(struct tally *tally, const struct note_request *request);

/* Makes @tally go on from the closed tally @previous, so that no copy is credited twice. */
int note_follow(struct tally *tally, struct tally *previous);

#endif
