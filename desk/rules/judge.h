/* SPDX-License-Identifier: MIT */
/* What the lists make of a copy, or of a delivery. */
#ifndef DESK_RULES_JUDGE_H
#define DESK_RULES_JUDGE_H

#include "core/common/calendar.h"
#include "core/common/money.h"
#include "core/deliveries/issues.h"
#include "core/publication/publication.h"

/* The flags --profile, --periodicity and --weekday, with commas between; "" if none was given. */
#define RULES_SIZE 256
#define FAMILY_SIZE 48

/**
 * struct copy - what is known of a scan, whatever the lists say
 * @code: its GTIN is "" if the scan is no valid code
 * @is_incoming: it is counted as it comes in
 * @is_librarys: and that is in a library, which goes by no delivery note
 * @picked: a day on which its issue was on sale, if the clerk has given one
 */
struct copy {
	struct code code;
	int day;
	const char *rules;
	bool clock_unset, is_incoming, is_librarys;
	int picked;
};

/**
 * struct judgement - of a copy or a delivery; absent texts are ""
 * @event: the caller's. It gets the title, the issue and the price
 * @status: as if no other copy had been counted
 * @label: the ISSN, ISBN or ISMN with its label
 * @is_final: the status holds whichever issue the copy is of
 * @shares_barcode: of a delivery: another issue is easily taken for it
 * @family: names the barcode of @delivery
 */
struct judgement {
	struct pubscan_event *event;
	const char *status;
	bool is_final, shares_barcode;
	char label[32];
	const struct delivery *delivery;
	char family[FAMILY_SIZE];
	char net_price[MONEY_SIZE];
};

/* A tally is open to other programs, so what is read from it may be no code. */
bool judge_can_take(const struct code *code);

/* Each fills all but the pointer @event. -ENOMEM. */
int judge_copy(const struct pubscan_options *options, const struct copy *copy,
	       struct judgement *judgement);
int judge_delivery(const struct pubscan_options *options, const struct delivery *delivery,
		   struct judgement *judgement);

/* As judge_copy(), and makes the judgement's event. The caller frees @event, also on failure. */
int judge_copy_with_new_event(const struct pubscan_options *options, const struct copy *copy,
			      struct judgement *judgement, struct pubscan_event **event);

void judge_name_family(const struct delivery *delivery, char name[FAMILY_SIZE]);
void judge_apply_rules(struct pubscan_options *options, const char *rules);

/* Of a delivery: the day on which it is to be taken off the shelf, or 0 if there is none. */
int judge_recall_day(const struct judgement *judgement);

/* The same for the desk, as in struct consignment. */
int judge_due_from(const struct judgement *judgement);

#endif
