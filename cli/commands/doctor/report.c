// SPDX-License-Identifier: MIT
#include <stdarg.h>
#include <string.h>

#include "client/terminal/json.h"
#include "client/terminal/message.h"
#include "core/common/event.h"
#include "host/event/field.h"
#include "checks.h"

static const struct {
	const char *word, *heading;
} levels[] = {
	[LEVEL_OK] = { "ok", "ok" },
	[LEVEL_NOTE] = { "note", "note" },
	[LEVEL_PROBLEM] = { "problem", "PROBLEM" },
};

const char *checkup_fact(const struct checkup *checkup, const char *name)
{
	char key[64];

	snprintf(key, sizeof(key), "%s_%s", checkup->check, name);
	return field_text(checkup->in_force, key);
}

static void print_for_people(enum level level, const char *text, char *remedy)
{
	printf("%-9s", levels[level].heading);
	message_put(stdout, text);
	putchar('\n');
	for (char *line; (line = strsep(&remedy, "\n")) && *line;) {
		printf("%9s", "");
		message_put(stdout, line);
		putchar('\n');
	}
}

static void print_for_programs(const struct checkup *checkup, enum level level, const char *text,
			       char *remedy)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	if (pubscan_event_new(&event) < 0)
		return;
	for (char *end = remedy; (end = strchr(end, '\n'));)
		*end = ' ';
	pubscan_event_add_string(event, "level", levels[level].word);
	pubscan_event_add_string(event, "check", checkup->check);
	pubscan_event_add_string(event, "text", text);
	pubscan_event_add_string(event, "remedy", remedy);
	if (*checkup_fact(checkup, "count"))
		pubscan_event_add_integer(event, "count",
					  strtoll(checkup_fact(checkup, "count"), NULL, 10));
	event_put(event, "hash", checkup_fact(checkup, "hash"));
	event_put(event, "loaded", checkup_fact(checkup, "loaded"));
	print_json(stdout, event);
}

void report(struct checkup *checkup, enum level level, const char *remedy, const char *format, ...)
{
	char text[2048], lines[2048];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	snprintf(lines, sizeof(lines), "%s", remedy);
	checkup->problems += level == LEVEL_PROBLEM;
	if (checkup->json)
		print_for_programs(checkup, level, text, lines);
	else
		print_for_people(level, text, lines);
}
