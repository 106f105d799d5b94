// SPDX-License-Identifier: MIT
#include "answers.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "core/common/words.h"
#include "host/common/textfile.h"
#include "folder.h"

#define FORMAT "pubscan answers "
#define FILE_SIZE_MAX (2 << 20)

int answers_parse(struct answers *answers, char *text)
{
	const char *format = answers->text = strsep(&text, "\n");

	if (strcmp(format, FORMAT "1") != 0 && strcmp(format, FORMAT "2") != 0)
		return -EPROTO;
	for (char *line; answers->count < ANSWERS_MAX && (line = strsep(&text, "\n"));) {
		struct answer *answer = &answers->all[answers->count];

		for (int i = 0; i < ANSWER_FIELDS; i++)
			answer->fields[i] = strsep(&line, "\t") ?: "";
		answers->count += *answer->fields[ANSWER_HEADER] != '\0';
	}
	return 0;
}

int answers_load(struct answers *answers, const char *folder)
{
	char path[PATH_MAX], *text;
	int r;

	snprintf(path, sizeof(path), "%s/" ANSWERS_FILE, folder);
	r = textfile_read(path, FILE_SIZE_MAX, &text) ?: answers_parse(answers, text);
	return r == -ENOENT ? 0 : r;
}

static bool is_same_case(const struct answer *earlier, const struct answer *answer)
{
	for (int i = ANSWER_HEADER; i <= ANSWER_KIND; i++)
		if (!words_same(earlier->fields[i], answer->fields[i]))
			return false;
	return !*earlier->fields[ANSWER_WORDING] ||
	       strcmp(earlier->fields[ANSWER_WORDING], answer->fields[ANSWER_WORDING]) == 0;
}

int answers_remember(struct answers *answers, const struct answer *answer, const char *folder)
{
	size_t at = 0;

	while (at < answers->count && at < ANSWERS_MAX - 1 &&
	       !is_same_case(&answers->all[at], answer))
		at++;
	answers->count += at == answers->count;
	memmove(answers->all + 1, answers->all, at * sizeof(*answer));
	answers->all[0] = *answer;
	return folder_save(folder, ANSWERS_FILE, NULL, answers_write, answers);
}

void answers_write(FILE *out, const void *data)
{
	const struct answers *answers = data;

	fputs(FORMAT "2\n", out);
	for (size_t i = 0; i < answers->count; i++) {
		for (int field = 0; field < ANSWER_FIELDS; field++) {
			for (const char *c = answers->all[i].fields[field]; *c; c++)
				fputc(strchr("\t\r\n", *c) ? ' ' : *c, out);
			fputc(field + 1 < ANSWER_FIELDS ? '\t' : '\n', out);
		}
	}
}
