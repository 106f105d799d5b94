/* SPDX-License-Identifier: MIT */
/* A line of a note: the copies of one issue, for one supplier, with one status. */
#ifndef DESK_RULES_LINE_H
#define DESK_RULES_LINE_H

#include <pubscan.h>

#include "core/common/money.h"
#include "host/common/util.h"

#define LINE_TEXTS 20
#define LINE_ISSUE_SIZE 400

/**
 * struct tally_line - one line; absent texts are ""
 * @code: the ISSN, ISBN or ISMN with its label
 * @barcode: GTIN+ADDON, or what was scanned if it is no GTIN
 * @on_sale: only where other issues have the same barcode
 * @doubt: what is unsettled about its credit, in English
 * @article: the supplier's own number for the title
 * @place: sorts as the rows of the supplier's recalls do. Only an issue that is recalled has one
 * @top_up: its day, if it is one
 * @owner: the supplier whose note has gone, if that is its doubt
 * @credit: of a line that is due and has a price, or what is claimed. That may be negative
 * @delivered: or -1 if that is unknown
 * @earlier: how many copies of this delivery earlier notes were credited for, or have claimed
 * @agreed: how many of the @copies were allowed
 * @sold: what is left of @delivered, on a line that is due or not scanned; else -1
 * @shortfall: with @extra, of a line that has arrived; see struct balance
 * @counted_on: with @is_guessed, as in struct arrival
 * @credited: as in struct balance
 * @scanned_again: how many went back on the shelf that are no longer among the @copies
 * @is_sold_out: the clerk has said that none is left
 * @is_overruled: its doubt was shown, and the notes are sent all the same
 * @change: by how many copies the last change moved the line
 * @is_news: it has moved it, or whether it is checked
 * @differs: that change has moved it, or any other of its figures
 * @id: of its latest scan; 0 if it has none
 * @delivery: the id of its delivery line, which for returns is its supplier's first; or 0
 * @issue_id: that line's
 * @note: the number of the note that it is being sent on, or 0
 * @made: tells apart the lines that sort alike
 */
struct tally_line {
	union {
		struct {
			const char *supplier, *title, *code, *gtin, *addon, *barcode, *issue;
			const char *issue_start, *on_sale, *status, *price, *net_price, *currency;
			const char *deadline, *doubt, *article, *place, *top_up, *credit, *owner;
		};
		const char *texts[LINE_TEXTS];
	};
	int64_t copies, delivered, earlier, agreed, sold, shortfall, extra, credited, scanned_again,
		change;
	int64_t id, delivery, issue_id, note;
	int counted_on;
	bool is_guessed, is_sold_out, is_overruled, is_news, differs;
	unsigned int made;
};

/* With no text and no figure. */
struct tally_line line_blank(void);

/* What so many @copies at the @line's price come to; "" if it has none. May use @text. */
const char *line_value(const struct tally_line *line, int64_t copies, char text[MONEY_SIZE]);

/* The title, or else the code or barcode. */
const char *line_name(const struct tally_line *line);

/* The issue for people, with its day on sale if that is needed to tell it. May use @text. */
const char *line_issue(const struct tally_line *line, char text[LINE_ISSUE_SIZE]);

/* The same as a page has it, with its days in words. With no name, it goes by its add-on. */
const char *line_issue_in_words(const struct tally_line *line, char text[LINE_ISSUE_SIZE]);

/* As line_issue(), for a @record with the fields `issue`, `issue_start` and perhaps `on_sale`. */
const char *line_name_issue(const struct pubscan_value *record, char text[LINE_ISSUE_SIZE]);

bool line_has_status(const struct tally_line *line, const char *status);

/* Whether its copies are due, or have arrived and are not too many. */
bool line_is_accepted(const struct tally_line *line);

/* Whether it is worth listing: it has copies, or the clerk has said that none came. */
bool line_is_counted(const struct tally_line *line);

enum note_part {
	NOTE_DUE,
	NOTE_APART,
	NOTE_NOT_SCANNED,
	NOTE_PARTS,
};

enum note_part line_part(const struct tally_line *line);

/* Whether its copies are due, and their deadline is before the day @date. */
bool line_is_overdue(const struct tally_line *line, int date);

/*
 * By supplier, those with none last. Then due lines, the others, and those not scanned. Titles go
 * @by_alphabet of the current language, or else by their bytes.
 */
int line_compare(const struct tally_line *one, const struct tally_line *other, bool by_alphabet);

#endif
