/* SPDX-License-Identifier: MIT */
/*
 * What the shop has said of earlier files, by their header. The file is in the folder of notes:
 * a line that names its format, and then a line of the fields below for each, with tabs between.
 */
#ifndef DESK_INTAKE_ANSWERS_H
#define DESK_INTAKE_ANSWERS_H

#include "host/common/util.h"

#define ANSWERS_FILE ".answers"
#define ANSWERS_MAX 256
#define ANSWER_OF_SALES "sales"

enum answer_field {
	ANSWER_HEADER,
	ANSWER_SUPPLIER,
	/* "delivery", "recall" or ANSWER_OF_SALES. */
	ANSWER_KIND,
	/* "named" if the heading named the supplier, and "foot" if the text below the rows did. */
	ANSWER_IS_NAMED,
	/* Which of the days in the heading and the file's name was the note's: days_memorise(). */
	ANSWER_DAY,
	ANSWER_DATES,
	ANSWER_COLUMNS,
	ANSWER_SHEET,
	ANSWER_ENCODING,
	ANSWER_CURRENCY,
	/* From wording_make(). Format 1 has neither this field nor the later ones. */
	ANSWER_WORDING,
	ANSWER_COUNTS,
	ANSWER_STATUSES,
	/* As ANSWER_DAY. */
	ANSWER_DEADLINE,
	ANSWER_FIELDS,
};

struct answer {
	const char *fields[ANSWER_FIELDS];
};

/* Starts zeroed. The latest is first. Their texts are in @text, or borrowed. */
struct answers {
	struct answer all[ANSWERS_MAX];
	size_t count;
	char *text;
};

/* Takes over @text. -EPROTO: it is of another format. */
int answers_parse(struct answers *answers, char *text);

/* The same for the @folder's file. It is no error if there is none. */
int answers_load(struct answers *answers, const char *folder);

/* Puts @answer first, in place of the one for the same case, and saves them all. */
int answers_remember(struct answers *answers, const struct answer *answer, const char *folder);

#define FOR_EACH_ANSWER(each, answers)                                                             \
	for (const struct answer *each = (answers)->all; each < (answers)->all + (answers)->count; \
	     each++)

/* @data is a struct answers. */
void answers_write(FILE *out, const void *data);

#endif
