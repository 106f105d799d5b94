// SPDX-License-Identifier: MIT
#include "faults.h"

#include "client/terminal/json.h"
#include "client/terminal/message.h"

static void print_as_json(const char *level, const char *file, unsigned long line,
			  const char *cause, const char *remedy)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	if (pubscan_event_new(&event) < 0)
		return;
	pubscan_event_add_string(event, "level", level);
	pubscan_event_add_string(event, "file", file);
	pubscan_event_add_integer(event, "line", (int64_t)line);
	pubscan_event_add_string(event, "cause", cause);
	pubscan_event_add_string(event, "remedy", remedy);
	print_json(stdout, event);
}

void fault_list_report(void *data, const char *file, unsigned long line, const char *cause,
		       const char *remedy)
{
	struct fault_list *list = data;

	list->count++;
	if (list->json)
		print_as_json("problem", file, line, cause, remedy ?: list->remedy);
	else
		message_problem(list->out, file, line, cause, remedy ?: list->remedy);
}

void fault_list_note(void *data, const char *file, unsigned long line, const char *cause,
		     const char *remedy)
{
	const struct fault_list *list = data;

	if (list->json) {
		print_as_json("note", file, line, cause, remedy);
	} else {
		fputs("note: ", list->out);
		message_problem(list->out, file, line, cause, remedy);
	}
}
