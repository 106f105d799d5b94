/* SPDX-License-Identifier: MIT */
/* The tables `lines` and `issues`, and what the lists last said of the deliveries. */
#ifndef DESK_STORE_RECORDS_H
#define DESK_STORE_RECORDS_H

#include "desk/rules/continuing.h"
#include "desk/rules/line.h"
#include "desk/rules/share.h"
#include "tally.h"

/* Adds the lines that have had this @row_id to @records, and keeps their texts in @texts. */
int records_find_row(struct tally *tally, int64_t row_id, GArray *records, GStringChunk *texts);

/* The same for all with the title and the add-on of @like that were not over before @day. */
int records_find_alike(struct tally *tally, const struct delivery_record *like, int day,
		       GArray *records, GStringChunk *texts);

/* The same for those that differ from it in their add-on, and not in their day or their note. */
int records_find_other_addons(struct tally *tally, const struct delivery_record *like,
			      GArray *records, GStringChunk *texts);

/* Whether something is counted, claimed or returned against the line @id. */
int records_is_used(struct tally *tally, int64_t id);

/* Gives it an id if it has none. */
int records_store(struct tally *tally, struct delivery_record *record);

/* For a line that is not used, and has turned out to be the line @other. */
int records_drop(struct tally *tally, int64_t id, int64_t other);

/*
 * Has the copies that are the line @id's only by their day, since about that @day, matched again.
 * Only those with that @gtin can be, unless it is 0.
 */
int records_loosen(struct tally *tally, int64_t id, int day, int64_t gtin);

int64_t records_add_issue(struct tally *tally);

/* Whether the tally's deliveries have the issue @id. */
int records_have_issue(struct tally *tally, int64_t id);

/**
 * struct stored_delivery - a row of the table `deliveries`
 * @line: has its texts, and the ids
 * @sent_before: or -1
 */
struct stored_delivery {
	struct tally_line line;
	struct consignment consignment;
	const char *family;
	int64_t sent_before;
	int position;
	bool any_variant, is_never_due;
};

extern const struct sql_table deliveries_table;

int records_store_invoiced(struct tally *tally, int64_t line, const char *family, int position,
			   int64_t credited);

/* Forgets the deliveries of one @family, or with NULL of all. Returns whether there was any. */
int records_forget_deliveries(struct tally *tally, const char *family);

/* Whether the tally has that issue of the @family, as any flags for the desk would have it. */
int records_have_delivery(struct tally *tally, const char *family, int since, const char *rules);

/* Whether the tally knows of a delivery that has an add-on after this @gtin. */
int records_have_addons(struct tally *tally, const char *gtin);

/* The numbers by which the tables know a barcode. */
struct barcode_numbers {
	int64_t gtin, addon;
};

struct barcode_numbers records_numbers(const char *gtin, const char *addon);

#endif
