// SPDX-License-Identifier: MIT
#include "options.h"

#include <errno.h>
#include <string.h>

#include "host/common/util.h"

/* Time for a till to be started again. */
#define RESTART_S 10

enum option {
	CLAIM,
	SCANNER,
	CURSOR_FILE,
	AFTER,
	PURPOSE,
	EXCEPT,
	WAITING,
	LINGER,
	SESSION,
	ALL
};

static const char *const names[] = {
	[CLAIM] = "claim",     [SCANNER] = "scanner", [CURSOR_FILE] = "cursor_file",
	[AFTER] = "after",     [PURPOSE] = "purpose", [EXCEPT] = "except",
	[WAITING] = "waiting", [LINGER] = "linger",   [SESSION] = "session",
	[ALL] = "all",
};

static int sort_pairs(const char *const *pairs, const char *values[ARRAY_SIZE(names)])
{
	for (; pairs && *pairs; pairs += 2) {
		size_t i = 0;

		while (i < ARRAY_SIZE(names) && strcmp(names[i], *pairs) != 0)
			i++;
		if (i == ARRAY_SIZE(names) || (values[i] && pairs[1]))
			return -EINVAL;
		values[i] = pairs[1] ?: values[i];
	}
	return 0;
}

static int read_number(const char *text, int otherwise, unsigned long max)
{
	if (!text)
		return otherwise;
	if (!*text || text[strspn(text, "0123456789")] || strtoul(text, NULL, 10) > max)
		return -EINVAL;
	return (int)strtoul(text, NULL, 10);
}

static int copy_text(const char *text, char **copy)
{
	*copy = text ? strdup(text) : NULL;
	return text && !*copy ? -ENOMEM : 0;
}

int client_options_read(struct client_options *options, const char *const *pairs,
			struct cursor_file *file)
{
	const char *values[ARRAY_SIZE(names)] = { NULL };

	TRY(sort_pairs(pairs, values));
	options->claim = TRY(read_number(values[CLAIM], 0, 1));
	options->waiting = TRY(read_number(values[WAITING], 0, 1));
	options->session = TRY(read_number(values[SESSION], 0, 1));
	options->all = TRY(read_number(values[ALL], 0, 1));
	options->linger_s = TRY(
		read_number(values[LINGER], values[CURSOR_FILE] ? RESTART_S : 0, BUS_LINGER_MAX_S));
	TRY(copy_text(values[SCANNER], &options->scanner));
	TRY(copy_text(values[EXCEPT], &options->except));
	if ((options->all && (options->claim || values[PURPOSE])) ||
	    (values[AFTER] && !cursor_parse(values[AFTER], &options->start)) ||
	    (values[PURPOSE] && !bus_is_purpose(values[PURPOSE])))
		return -EINVAL;
	if (values[CURSOR_FILE])
		TRY(cursor_file_open(file, values[CURSOR_FILE]));
	if (*file->saved.backlog_id)
		options->start = file->saved;
	options->is_exclusive = values[PURPOSE];
	options->has_start = values[AFTER] || values[PURPOSE] || *file->saved.backlog_id;
	snprintf(options->purpose, sizeof(options->purpose), "%s",
		 values[PURPOSE] ?: file->purpose);
	return 0;
}

bool client_options_want(const struct client_options *options, const char *id)
{
	return !options->scanner || strcmp(options->scanner, id) == 0;
}

bool client_options_except(const struct client_options *options, const char *id)
{
	for (const char *at = options->except; at && *at; at += *at == ',') {
		size_t len = strcspn(at, ",");

		if (len == strlen(id) && strncmp(at, id, len) == 0)
			return true;
		at += len;
	}
	return false;
}

void client_options_clear(struct client_options *options)
{
	free(options->scanner);
	free(options->except);
}
