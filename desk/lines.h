/* SPDX-License-Identifier: MIT */
/* A tally's lines: the copies of one issue, for one supplier, with one status. */
#ifndef DESK_LINES_H
#define DESK_LINES_H

#include "core/common/money.h"
#include "desk/store/tally.h"

/**
 * struct tally_line - one line; absent texts are ""
 * @code: the ISSN, ISBN or ISMN with its label
 * @barcode: GTIN+ADDON, or what was scanned if it is no GTIN
 * @credit: of a line that is due and has a price
 * @delivered: or -1 if that is unknown
 * @earlier: how many copies of this delivery earlier tallies were credited for
 * @sold: what is left of @delivered, on a line that is due or not scanned; else -1
 * @change: by how many copies the last change moved the line
 * @id: of its latest scan; 0 if it has none
 */
struct tally_line {
	const char *supplier, *title, *code, *gtin, *addon, *barcode, *issue, *issue_start;
	const char *status, *price, *net_price, *currency, *deadline;
	char credit[MONEY_SIZE];
	int64_t copies, delivered, earlier, sold, change, id;
};

/* The title, or else the code or barcode. */
const char *line_name(const struct tally_line *line);
bool line_has_status(const struct tally_line *line, const char *status);

/* Returns 0 to go on, or a negative errno. */
typedef int (*tally_line_fn)(void *data, const struct tally_line *line);

/* Makes every line, with those of issues that were recalled by the day @date and not scanned. */
int lines_make_all(struct tally *tally, const char *date);

/* By supplier, those with none last. Then due lines, the others, and those not scanned. */
int lines_visit(struct tally *tally, tally_line_fn visit, void *data);

/* The copies that one scan can affect. @raw counts only if @gtin is "". */
struct line_scope {
	const char *gtin, *addon, *raw, *delivery;
};

/* Call these before and after changing copies. lines_visit_changed() then gives the lines that
 * moved. */
int lines_before_change(struct tally *tally, const struct line_scope *scope);
int lines_after_change(struct tally *tally, const struct line_scope *scope);
int lines_visit_changed(struct tally *tally, tally_line_fn visit, void *data);

#endif
