// SPDX-License-Identifier: MIT
#include "desk_routes.h"

#include "core/common/event.h"
#include "desk/copies.h"
#include "desk/fields.h"
#include "desk/returns_note_html.h"
#include "desk/status.h"
#include "host/event/field.h"
#include "stream.h"

/* The page lists so many notes at a time. */
#define NOTES_LISTED 50

static void add_draft(struct pubscan_event *event, struct tally *tally,
		      const struct returns_notes *notes, const struct returns_note *note)
{
	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	fields_add_summary(event, notes, note);
	pubscan_event_open(event, "lines", PUBSCAN_LIST);
	for (size_t i = note->first; i < note->first + note->count; i++) {
		const struct tally_line *line = notes->lines.all[i];

		if (line_part(line) == NOTE_NOT_SCANNED)
			break;
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		fields_add_line(event, line);
		event_put(event, "reason", status_describe(line->status));
		pubscan_event_add_integer(event, "id", line->id);
		/* The count that `set` changes. Other lines share in it, as with too many copies.
		 */
		pubscan_event_add_integer(event, "alike", copies_count_like(tally, line->id));
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
	pubscan_event_close(event);
}

static void add_shelf_item(void *event, const struct shelf_item *item)
{
	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	fields_add_shelf_item(event, item);
	pubscan_event_close(event);
}

static struct desk_answer answer_text(unsigned int status, const char *text)
{
	return (struct desk_answer){ status, "text/plain; charset=utf-8", strdup(text),
				     strlen(text) };
}

static struct desk_answer answer_failure(const struct tally *tally)
{
	return answer_text(MHD_HTTP_INTERNAL_SERVER_ERROR, tally_error(tally));
}

static struct desk_answer answer_json(unsigned int status, struct pubscan_event *event)
{
	size_t len = 0;
	char *json = event_finish(event) < 0 ? NULL : stream_json(event, &len);

	return (struct desk_answer){ status, "application/json", json, len };
}

static int64_t number_in(const char *text)
{
	return text ? strtoll(text, NULL, 10) : 0;
}

static struct desk_answer answer_lines(struct web_desk *web, struct pubscan_event *event)
{
	struct note_request request = session_note_request(web->context, NULL);
	CLEANUP(returns_notes_clear) struct returns_notes notes = { 0 };
	struct tally *tally = web->session.desk.tally;

	if (returns_notes_read(tally, &request, &notes) < 0)
		return answer_failure(tally);
	pubscan_event_open(event, "drafts", PUBSCAN_LIST);
	for (size_t i = 0; i < notes.count; i++)
		add_draft(event, tally, &notes, &notes.all[i]);
	pubscan_event_close(event);
	pubscan_event_open(event, "shelf", PUBSCAN_LIST);
	if (shelf_visit(tally, web->context->options, NULL, add_shelf_item, event) < 0)
		return answer_failure(tally);
	return answer_json(MHD_HTTP_OK, event);
}

/* The newest first. */
static struct desk_answer answer_notes(struct web_desk *web, const struct desk_call *call,
				       struct pubscan_event *event)
{
	struct note_request request = session_note_request(web->context, NULL);
	struct tally *tally = web->session.desk.tally;

	request.number = number_in(call->number) > 0 ? number_in(call->number) - 1 :
						       returns_notes_last(tally);
	pubscan_event_open(event, "notes", PUBSCAN_LIST);
	for (int i = 0; i < NOTES_LISTED && request.number > 0; i++, request.number--) {
		CLEANUP(returns_notes_clear) struct returns_notes notes = { 0 };

		if (returns_notes_read(tally, &request, &notes) < 0)
			return answer_failure(tally);
		if (!notes.count)
			continue;
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		fields_add_summary(event, &notes, notes.all);
		pubscan_event_close(event);
	}
	return answer_json(MHD_HTTP_OK, event);
}

static struct desk_answer answer_note(struct web_desk *web, const struct desk_call *call)
{
	struct note_request request = session_note_request(web->context, call->supplier);
	CLEANUP(returns_notes_clear) struct returns_notes notes = { 0 };
	char *page = NULL;
	size_t len = 0;
	FILE *out;

	request.number = number_in(call->number);
	if (returns_notes_read(web->session.desk.tally, &request, &notes) < 0)
		return answer_failure(web->session.desk.tally);
	if (request.number && !notes.count)
		return answer_text(MHD_HTTP_NOT_FOUND, "There is no such note.\n");
	out = open_memstream(&page, &len);
	if (out) {
		returns_notes_write_html(out, &notes);
		fclose(out);
	}
	return (struct desk_answer){ MHD_HTTP_OK, "text/html; charset=utf-8", page, len };
}

static void add_doubt(void *event, const char *text)
{
	pubscan_event_add_string(event, NULL, text);
}

/* Has the `doubts`, and the number of the `note` if one was made. */
static struct desk_answer answer_send(struct web_desk *web, const struct desk_call *call,
				      struct pubscan_event *event)
{
	CLEANUP(sending_clear) struct sending sending = { .anyway = number_in(call->anyway) };

	if (!web_desk_send(web, call->supplier ?: "", &sending))
		return answer_failure(web->session.desk.tally);
	if (!sending.is_stopped && sending.notes.count)
		pubscan_event_add_integer(event, "note", sending.notes.all->number);
	pubscan_event_open(event, "doubts", PUBSCAN_LIST);
	if (sending.is_stopped)
		sending_visit_doubts(&sending, add_doubt, event);
	return answer_json(MHD_HTTP_OK, event);
}

/* A touch may have waited unseen, in the browser or for a stopped server, while copies came. */
static bool means_what_was_shown(struct web_desk *web, const struct desk_call *call)
{
	const struct desk *desk = &web->session.desk;

	return call->tally && strcmp(call->tally, basename(web->path)) == 0 &&
	       number_in(call->scan) == copies_find_last(desk->tally) &&
	       number_in(call->next) == desk->next_quantity &&
	       number_in(call->note) == returns_notes_last(desk->tally);
}

struct desk_answer desk_routes_answer(struct web_desk *web, const struct desk_call *call)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	bool sends = strcmp(call->action, "/send") == 0;

	if (!web->session.desk.tally)
		return answer_text(MHD_HTTP_SERVICE_UNAVAILABLE,
				   *web->problem ? web->problem : "The desk's page is not open.");
	if (pubscan_event_new(&event) < 0)
		return answer_failure(NULL);
	if (strcmp(call->action, "/lines") == 0)
		return answer_lines(web, event);
	if (strcmp(call->action, "/notes") == 0)
		return answer_notes(web, call, event);
	if (strcmp(call->action, "/note") == 0)
		return answer_note(web, call);
	if (!sends && strcmp(call->action, "/command") != 0)
		return answer_text(MHD_HTTP_NOT_FOUND, "There is no such page.\n");
	if (!means_what_was_shown(web, call))
		return answer_text(
			MHD_HTTP_CONFLICT,
			"The count has changed since that was touched. Look, and touch again.");
	if (sends)
		return answer_send(web, call, event);
	if (!web_desk_command(web, call->line ?: ""))
		return answer_text(MHD_HTTP_INTERNAL_SERVER_ERROR,
				   *web->problem ? web->problem : "That tally has been closed.");
	return answer_text(MHD_HTTP_OK, "");
}
