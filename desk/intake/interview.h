/* SPDX-License-Identifier: MIT */
/* What is known of a note that is being taken in, and what has to be asked. */
#ifndef DESK_INTAKE_INTERVIEW_H
#define DESK_INTAKE_INTERVIEW_H

#include "days.h"
#include "plain_note.h"
#include "repeats.h"
#include "way.h"
#include "wording.h"
#include "core/deliveries/cache.h"

/* A third answer on the kind: a delivery whose copies are taken off. */
#define SHORTAGE "shortage"

/* In the order in which they are asked. */
enum intake_topic {
	TOPIC_SUPPLIER,
	TOPIC_KIND,
	TOPIC_DATES,
	TOPIC_DATE,
	TOPIC_DEADLINE,
	TOPIC_CURRENCY,
	TOPIC_COUNTS,
	TOPIC_COLUMN,
	TOPIC_REPEATS,
	TOPICS,
};

/* @text is "" if it is not open. @offer is the likely answer, or "". @flags would give one. */
struct intake_question {
	char text[600], offer[SUPPLIER_SIZE], flags[600];
};

/**
 * struct intake - starts zeroed, but for the fields before @fd
 * @replaces: the name of a note in the folder, or ""
 * @others: the folder's notes, of which the caller has set the days and the index
 * @glance: gets a table_glance() at each examining, unless it is NULL
 * @given: the answer on each topic, or ""
 * @hash: of the file's bytes
 * @known: the names of the shop's suppliers, each with a NUL
 * @note: with @interview and @summary, the file as it was last examined
 * @texts: those of the @way's answer, and the name of the note that a row may repeat
 * @deadline: as given or remembered, or 0
 * @later_day: one in the heading of a recall with no deadline, or 0
 * @kind_is_likely: nothing but its count makes it a delivery
 * @kind_is_untried: its kind is from what other headings have meant
 * @repeat: the first line that may be one, and the line that it repeats
 * @doubts: of each row, once it is joined with the other notes
 * @left_out: how many rows were, as supplements or repeats
 * @name: in the folder. With @is_there, it has been added before, and with @was_read_otherwise
 *	its rows were not these
 */
struct intake {
	struct way way;
	char replaces[NAME_MAX + 1];
	struct note_cache others;
	char index[PATH_MAX];
	struct pubscan_event *glance;

	int fd;
	char given[TOPICS][SUPPLIER_SIZE];
	uint64_t hash;
	struct buffer known;
	struct delivery_note note;
	struct note_interview interview;
	struct note_summary summary;
	struct {
		char day[DAY_MEMO_SIZE], deadline[DAY_MEMO_SIZE], wording[WORDING_SIZE];
		char repeated_note[NAME_MAX + 1];
	} texts;
	int deadline, later_day;
	bool kind_is_likely, kind_is_untried;
	struct intake_question questions[TOPICS];
	struct {
		unsigned int line, other_line;
	} repeat;
	uint16_t *doubts;
	size_t left_out;
	char name[NAME_MAX + 1];
	bool is_there, was_read_otherwise;
};

/* False if @text is no answer on that topic. */
bool intake_answer(struct intake *intake, enum intake_topic topic, const char *text);

/* The first open topic, or TOPICS. */
enum intake_topic intake_next_topic(const struct intake *intake);

/* Reads the file by the answers that were given or remembered, and makes the questions anew. */
int interview_read(struct intake *intake, bool report_faults);

/* Adds the questions that the folder's other notes raise. */
void interview_weigh_others(struct intake *intake, const struct repeats *repeats);

#endif
