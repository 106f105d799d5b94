// SPDX-License-Identifier: MIT
#include "upload.h"

#include <errno.h>
#include <fcntl.h>

#include "client/language/language.h"
#include "core/common/event.h"
#include "desk/intake/intake.h"

/* The names of the answers among the arguments. */
static const char *const topics[TOPICS] = {
	[TOPIC_SUPPLIER] = "supplier", [TOPIC_KIND] = "kind",	      [TOPIC_DATES] = "dates",
	[TOPIC_DATE] = "date",	       [TOPIC_DEADLINE] = "deadline", [TOPIC_CURRENCY] = "currency",
	[TOPIC_COUNTS] = "counts",     [TOPIC_COLUMN] = "column",     [TOPIC_REPEATS] = "repeats",
};

/* Returns whether each answer could be used. Those on a column or on repeats need their question.
 */
static int interview(struct intake *intake, const struct call *call)
{
	for (enum intake_topic topic = 0; topic < TOPICS; topic++) {
		const char *answer = call_text(call, topics[topic]);

		if (!answer)
			continue;
		if (topic >= TOPIC_COLUMN) {
			TRY(intake_examine(intake, false));
			if (!*intake->questions[topic].text)
				continue;
		}
		if (!intake_answer(intake, topic, answer))
			return 0;
	}
	TRY(intake_examine(intake, true));
	return 1;
}

static void add_question(struct pubscan_event *event, const struct intake *intake,
			 enum intake_topic topic)
{
	const struct note_interview *seen = &intake->interview;

	pubscan_event_open(event, "question", PUBSCAN_RECORD);
	event_put(event, "topic", topics[topic]);
	event_put(event, "offer", intake->questions[topic].offer);
	if (topic == TOPIC_COUNTS)
		event_put(event, "count", seen->unclear_count);
	if (topic == TOPIC_COLUMN) {
		event_put(event, "name", seen->unclear_name);
		event_put(event, "one", column_name(seen->layout.unclear));
		event_put(event, "other", column_name(seen->layout.or_else));
	}
	if (topic == TOPIC_REPEATS) {
		pubscan_event_add_integer(event, "line", intake->repeat.line);
		pubscan_event_add_integer(event, "other_line", intake->repeat.other_line);
		event_put(event, "other_note", intake->texts.repeated_note);
	}
	pubscan_event_close(event);
}

static void add_findings(struct pubscan_event *event, const struct intake *intake)
{
	const struct note_interview *seen = &intake->interview;

	note_fields_add(event, &intake->note, intake->name, intake);
	pubscan_event_add_integer(event, "is_there", intake->is_there);
	pubscan_event_add_integer(event, "left_out", (int64_t)intake->left_out);
	pubscan_event_add_integer(event, "totals_agree", seen->totals_agree);
	pubscan_event_add_integer(event, "takes_supplier", seen->rows_without_supplier > 0);
	pubscan_event_add_integer(event, "takes_off", seen->takes_off);
	pubscan_event_add_integer(event, "takes_day", seen->rows_taking_day > 0);
	pubscan_event_add_integer(event, "takes_deadline",
				  seen->rows_taking_deadline > 0 ||
					  !(seen->columns & COLUMN_BIT(COLUMN_DEADLINE)));
	note_fields_add_glance(event, intake->glance, intake->note.result);
	if (intake->later_day)
		event_put_day(event, "later_day", intake->later_day);
	event_put(event, "replaces", intake->replaces);
	pubscan_event_open(event, "suppliers", PUBSCAN_LIST);
	for (size_t at = 0; at < intake->known.len; at += strlen(intake->known.bytes + at) + 1)
		if (intake->known.bytes[at])
			pubscan_event_add_string(event, NULL, intake->known.bytes + at);
	pubscan_event_close(event);
}

static struct reply take_in(struct intake *intake, const struct call *call,
			    struct note_fields *fields)
{
	struct pubscan_event *event = fields->event;
	enum intake_topic topic;
	bool is_new, saves;
	int r;

	if (intake_open(intake, fcntl(call->body, F_DUPFD_CLOEXEC, 0)) < 0)
		return reply_text(MHD_HTTP_CONFLICT, _("%s cannot be changed: %s"),
				  intake->way.folder, fields->last_cause);
	r = interview(intake, call);
	is_new = r > 0 && intake->summary.rows && !intake->is_there;
	topic = is_new ? intake_next_topic(intake) : TOPICS;
	saves = is_new && topic == TOPICS && call_number(call, "save");
	if (!r)
		return reply_text(MHD_HTTP_BAD_REQUEST, _("That cannot be used here."));
	if (saves && (r = intake_save(intake)) < 0)
		return reply_text(MHD_HTTP_INTERNAL_SERVER_ERROR, _("%s cannot be changed: %s"),
				  intake->way.folder, strerror(-r));
	pubscan_event_close(event);
	pubscan_event_add_integer(event, "added", saves);
	pubscan_event_add_integer(event, "is_refused", r < 0);
	add_findings(event, intake);
	if (topic < TOPICS)
		add_question(event, intake, topic);
	return reply_json(event);
}

struct reply upload_answer(const struct table_source *source, const struct lists_overrides *flags,
			   const char *folder, const struct call *call, struct note_fields *fields)
{
	CLEANUP(freep) struct intake *intake = calloc(1, sizeof(*intake));
	CLEANUP(pubscan_event_freep) struct pubscan_event *glance = NULL;
	struct reply reply;

	if (!intake || pubscan_event_new(&glance) < 0)
		return (struct reply){ 0 };
	intake->way.source = *source;
	intake->way.source.reporter =
		note_fields_open_faults(fields, call_text(call, "name") ?: "");
	intake->way.told = (struct answer){ { [ANSWER_COLUMNS] = call_text(call, "columns"),
					      [ANSWER_SHEET] = call_text(call, "sheet"),
					      [ANSWER_ENCODING] = call_text(call, "encoding") } };
	intake->glance = glance;
	intake->way.folder = folder;
	lists_aim_cache(&intake->others, folder, flags, intake->index);
	snprintf(intake->replaces, sizeof(intake->replaces), "%s",
		 call_text(call, "replaces") ?: "");
	reply = take_in(intake, call, fields);
	intake_close(intake);
	return reply;
}
