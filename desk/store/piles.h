/* SPDX-License-Identifier: MIT */
/* The table `piles`: a tally's open copies, added up where they are alike. */
#ifndef DESK_STORE_PILES_H
#define DESK_STORE_PILES_H

#include "desk/rules/judge.h"
#include "desk/rules/share.h"
#include "tally.h"
#include "desk/rules/lines.h"

/**
 * struct pile - a row of that table, and from @family on, of `judgements`
 * @has_had_note: it has been matched to a line
 * @is_invoiced: the notes still have that line
 * @owner: that line's supplier, if its copies were due on the pile's day
 */
struct pile {
	int64_t id, line, copies, shelved, last;
	const char *gtin, *addon, *rules, *barcode, *supplier, *owner;
	int day, picked, hold;
	bool incoming, clock_unset, agreed, has_had_note, is_invoiced;

	const char *family, *status, *code, *title, *issue, *issue_start, *price, *currency;
	int since;
	bool is_final, day_unsure;
};

/* To be selected with PILES_JOINED in front. */
extern const struct sql_table piles_table;
#define PILES_JOINED \
	"LEFT JOIN judgements ON pile = piles.id LEFT JOIN lines ON lines.id = piles.line "

/* The @pile's texts are good only during the call. A negative result ends the visits. */
typedef int (*pile_fn)(void *data, const struct pile *pile);

/* Those of both sides that can be on a list, where what came in is listed @from that day on. */
int piles_visit_recent(struct tally *tally, int from, pile_fn visit, void *data);

/* Those of them that are of this side and of no delivery: with one @barcode, or NULL for all. */
int piles_visit_plain(struct tally *tally, int from, const char *barcode, pile_fn visit,
		      void *data);

/* The id of a pile that is @like this one, which is added if there is none. */
int64_t piles_find_or_add(struct tally *tally, const struct pile *like);

/* Returns whether it is now judged otherwise than it was. */
int piles_judge(struct tally *tally, int64_t id, const struct judgement *judgement);

/* Writes the name of the family that it is shared out in, or "", and its barcode, to be freed. */
int piles_read_names(struct tally *tally, int64_t id, char family[FAMILY_SIZE], char **barcode);

int piles_hold(struct tally *tally, int64_t id, int64_t line, enum hold hold);
int piles_allow(struct tally *tally, int64_t id);

/* Holds it, and takes back any `allow`. */
int piles_pick(struct tally *tally, int64_t id, int64_t line, enum hold hold, int day);

/* These return the id of a pile that has only the @row, or only so many @copies of that one. */
int64_t piles_take_row(struct tally *tally, int64_t row);
int64_t piles_split(struct tally *tally, int64_t id, int64_t copies, bool are_shelved);

/* Keeps a @portion on its line. Unless that @is_sure, a guess at its supplier stays one. */
int piles_hold_portion(struct tally *tally, const struct portion *portion, bool is_sure);

/* Takes so many @copies off it for the @note, which may be 0. */
int piles_send(struct tally *tally, int64_t id, int64_t copies, bool are_shelved, int64_t note);

/* Removes the piles of returns that have no row left. */
int piles_sweep(struct tally *tally);

/* Whether copies that came in since @day, and are on no note, may be of the issue with this code.
 */
int piles_have_bare(struct tally *tally, const char *gtin, int day);

/* Whether later counts show that its clock was far ahead. It is then not of next year's issue. */
int piles_is_ahead(struct tally *tally, int64_t id);

/* Whether copies with the @barcode may have come in @since a day with the clock unset, or ahead of
 * @today. */
int piles_have_misdated(struct tally *tally, const char *barcode, int since, int today);

#endif
