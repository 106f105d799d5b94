// SPDX-License-Identifier: MIT
#include "desk_routes.h"

#include "core/common/event.h"
#include "desk/copies.h"
#include "desk/family.h"
#include "desk/fields.h"
#include "desk/returns_note_html.h"
#include "host/event/field.h"
#include "stream.h"

/* The page lists so many notes at a time. */
#define NOTES_LISTED 50
#define NO_SETTINGS "The settings cannot be read. 'pubscan doctor' says why."

static void add_shelf_item(void *event, const struct shelf_item *item)
{
	const struct judgement *judgement = item->judgement;

	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	fields_add_shelf_item(event, item);
	pubscan_event_add_integer(event, "delivery",
				  family_key(judgement->family, judgement->delivery->since,
					     field_text(judgement->event, "supplier")));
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
	CLEANUP(lines_clear) struct tally_lines lines = { .date = web->context->options->on };
	struct tally *tally = web->session.desk.tally;

	if (lines_read_open(tally, &lines) < 0)
		return answer_failure(tally);
	pubscan_event_add_integer(event, "revision", web->revision);
	pubscan_event_open(event, "lines", PUBSCAN_LIST);
	for (size_t i = 0; i < lines.count; i++)
		web_desk_add_line(event, lines.all[i]);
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
	CLEANUP(settings_freep) struct settings *settings = NULL;
	char *page = NULL;
	size_t len = 0;
	FILE *out;

	request.number = number_in(call->number);
	if (!request.number) {
		request.settings = settings = web_desk_read_settings(web);
		if (!settings)
			return answer_text(MHD_HTTP_INTERNAL_SERVER_ERROR, NO_SETTINGS);
	}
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
	CLEANUP(settings_freep) struct settings *settings = web_desk_read_settings(web);

	if (!settings)
		return answer_text(MHD_HTTP_INTERNAL_SERVER_ERROR, NO_SETTINGS);
	if (!web_desk_send(web, settings, call->supplier ?: "", &sending))
		return answer_failure(web->session.desk.tally);
	if (!sending.is_stopped && sending.notes.count)
		pubscan_event_add_integer(event, "note", sending.notes.all->number);
	pubscan_event_open(event, "doubts", PUBSCAN_LIST);
	if (sending.is_stopped)
		sending_visit_doubts(&sending, add_doubt, event);
	return answer_json(MHD_HTTP_OK, event);
}

/* Other lines share in the count that `set` changes, as with too many copies. */
static const char *choose_line(struct tally *tally, const struct desk_call *call, char line[64])
{
	int64_t row = number_in(call->number), count;

	if (!call->by)
		return call->line ?: "";
	count = copies_count_like(tally, row);
	if (count < 0)
		return NULL;
	count += (int)number_in(call->by);
	snprintf(line, 64, "set #%lld %lld", (long long)row, (long long)(count > 0 ? count : 0));
	return line;
}

static struct desk_answer answer_command(struct web_desk *web, const struct desk_call *call)
{
	const char *line = choose_line(web->session.desk.tally, call, (char[64]){ 0 });

	if (!line)
		return answer_failure(web->session.desk.tally);
	if (!web_desk_command(web, line))
		return answer_text(MHD_HTTP_INTERNAL_SERVER_ERROR,
				   *web->problem ? web->problem : "That tally has been closed.");
	return answer_text(MHD_HTTP_OK, "");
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
	return sends ? answer_send(web, call, event) : answer_command(web, call);
}
