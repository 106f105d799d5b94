/* SPDX-License-Identifier: MIT */
/*
 * What the shop has said of earlier notes, by their header. The file is in the folder of notes:
 * a line that names its format, and then a line of the fields below for each, with tabs between.
 */
#ifndef DESK_INTAKE_ANSWERS_H
#define DESK_INTAKE_ANSWERS_H

#include "host/common/util.h"

#define ANSWERS_FILE ".answers"
#define ANSWERS_MAX 256

enum answer_field {
	ANSWER_HEADER,
	ANSWER_SUPPLIER,
	ANSWER_KIND,
	/* Not empty if the heading named the supplier. */
	ANSWER_IS_NAMED,
	/* Which of the days in the heading and the file's name was the note's, from 1. */
	ANSWER_DAY,
	ANSWER_DATES,
	ANSWER_COLUMNS,
	ANSWER_SHEET,
	ANSWER_ENCODING,
	ANSWER_CURRENCY,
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

/* Puts @answer first, in place of the one with its header, supplier and kind. */
void answers_remember(struct answers *answers, const struct answer *answer);

/* @data is a struct answers. */
void answers_write(FILE *out, const void *data);

#endif
