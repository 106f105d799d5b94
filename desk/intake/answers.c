// SPDX-License-Identifier: MIT
#include "answers.h"

#include <errno.h>
#include <string.h>

#include "core/common/words.h"

#define FORMAT "pubscan answers 1"

int answers_parse(struct answers *answers, char *text)
{
	answers->text = text;
	if (strcmp(strsep(&text, "\n"), FORMAT) != 0)
		return -EPROTO;
	for (char *line; answers->count < ANSWERS_MAX && (line = strsep(&text, "\n"));) {
		struct answer *answer = &answers->all[answers->count];

		for (int i = 0; i < ANSWER_FIELDS; i++)
			answer->fields[i] = strsep(&line, "\t") ?: "";
		answers->count += *answer->fields[ANSWER_HEADER] != '\0';
	}
	return 0;
}

static bool is_same_case(const struct answer *one, const struct answer *other)
{
	for (int i = ANSWER_HEADER; i <= ANSWER_KIND; i++)
		if (!words_same(one->fields[i], other->fields[i]))
			return false;
	return true;
}

void answers_remember(struct answers *answers, const struct answer *answer)
{
	size_t at = 0;

	while (at < answers->count && at < ANSWERS_MAX - 1 &&
	       !is_same_case(&answers->all[at], answer))
		at++;
	answers->count += at == answers->count;
	memmove(answers->all + 1, answers->all, at * sizeof(*answer));
	answers->all[0] = *answer;
}

void answers_write(FILE *out, const void *data)
{
	const struct answers *answers = data;

	fputs(FORMAT "\n", out);
	for (size_t i = 0; i < answers->count; i++) {
		for (int field = 0; field < ANSWER_FIELDS; field++) {
			for (const char *c = answers->all[i].fields[field]; *c; c++)
				fputc(strchr("\t\r\n", *c) ? ' ' : *c, out);
			fputc(field + 1 < ANSWER_FIELDS ? '\t' : '\n', out);
		}
	}
}
