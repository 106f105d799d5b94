// SPDX-License-Identifier: MIT
#include "routes.h"

#include "core/common/event.h"
#include "desk/store/copies.h"
#include "desk/fields.h"
#include "desk/reports/claim.h"
#include "desk/reports/missing.h"
#include "desk/reports/returns_note_csv.h"
#include "desk/reports/returns_note_html.h"
#include "host/event/field.h"
#include "shop_routes.h"

/* The page lists so many notes at a time. */
#define NOTES_LISTED 50

static void add_shelf_item(void *event, const struct shelf_item *item)
{
	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	fields_add_shelf_item(event, item);
	pubscan_event_add_integer(event, "delivery", item->figures.line);
	pubscan_event_close(event);
}

static struct reply answer_lines(struct web_desk *web, struct pubscan_event *event)
{
	CLEANUP(lines_clear) struct tally_lines lines = { .date = web->context->options->on };
	struct tally *tally = web->session.desk.tally;

	if (listing_read_open(tally, &lines) < 0)
		return reply_failure(tally);
	pubscan_event_add_integer(event, "revision", web->revision);
	pubscan_event_open(event, "lines", PUBSCAN_LIST);
	for (size_t i = 0; i < lines.count; i++)
		web_desk_add_line(event, lines.all[i]);
	pubscan_event_close(event);
	pubscan_event_open(event, "shelf", PUBSCAN_LIST);
	if (shelf_visit(tally, web->context->options, NULL, add_shelf_item, event) < 0)
		return reply_failure(tally);
	return reply_json(event);
}

/* The newest first, before the `number` if there is one. */
static struct reply answer_notes(struct web_desk *web, const struct call *call,
				 struct pubscan_event *event)
{
	struct note_request request = session_note_request(web->context, NULL);
	struct tally *tally = web->session.desk.tally;

	request.number = call_number(call, "number") > 0 ? call_number(call, "number") - 1 :
							   notes_last(tally);
	pubscan_event_open(event, "notes", PUBSCAN_LIST);
	for (size_t listed = 0; listed < NOTES_LISTED && request.number > 0; request.number--) {
		CLEANUP(returns_notes_clear) struct returns_notes notes = { 0 };

		if (returns_notes_read(tally, &request, &notes) < 0)
			return reply_failure(tally);
		if (!notes.count)
			continue;
		listed++;
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		fields_add_summary(event, &notes, notes.all);
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
	pubscan_event_add_integer(event, "has_older", request.number > 0);
	return reply_json(event);
}

/* `form` is the delimiter of a CSV file; with none, it is a page. */
static struct reply answer_note(struct web_desk *web, const struct call *call)
{
	struct note_request request =
		session_note_request(web->context, call_text(call, "supplier"));
	CLEANUP(returns_notes_clear) struct returns_notes notes = { 0 };
	CLEANUP(settings_freep) struct settings *settings = NULL;
	const char *form = call_text(call, "form");
	char *page = NULL;
	size_t len = 0;
	FILE *out;

	request.number = call_number(call, "number");
	request.order = call_text(call, "order");
	if (!request.number) {
		request.settings = settings = web_desk_read_settings(web);
		if (!settings)
			return web_desk_no_settings();
	}
	if (returns_notes_read(web->session.desk.tally, &request, &notes) < 0)
		return reply_failure(web->session.desk.tally);
	if (request.number && !notes.count)
		return reply_text(MHD_HTTP_NOT_FOUND, _("There is no such note."));
	out = open_memstream(&page, &len);
	if (out && form)
		(web->side ? claim_write_csv : returns_notes_write_csv)(out, &notes,
									*form == ';' ? ';' : ',');
	else if (out)
		returns_notes_write_html(out, &notes);
	if (out)
		fclose(out);
	return (struct reply){ MHD_HTTP_OK,
			       form ? "text/csv; charset=utf-8" : "text/html; charset=utf-8", page,
			       .len = len };
}

/* `form` is the delimiter of a CSV file; with none, it is JSON. */
static struct reply answer_missing(struct web_desk *web, const struct call *call,
				   struct pubscan_event *event)
{
	struct reply reply = { MHD_HTTP_OK, .type = "text/csv; charset=utf-8" };
	const char *form = call_text(call, "form");
	FILE *out;

	if (missing_add_lines(web->session.desk.tally, web->context->options, event) < 0)
		return reply_failure(web->session.desk.tally);
	if (!form)
		return reply_json(event);
	out = open_memstream(&reply.body, &reply.len);
	if (out) {
		sheet_write_csv(out, missing_columns, field_find(event, "lines"),
				*form == ';' ? ';' : ',');
		fclose(out);
	}
	return reply;
}

static void add_doubt(void *event, const char *text)
{
	pubscan_event_add_string(event, NULL, text);
}

/* Has the `doubts`, and the number of the `note` if one was made. */
static struct reply answer_send(struct web_desk *web, const struct call *call,
				struct pubscan_event *event)
{
	CLEANUP(sending_clear) struct sending sending = { .anyway = call_number(call, "anyway") };
	CLEANUP(settings_freep) struct settings *settings = web_desk_read_settings(web);

	if (!settings)
		return web_desk_no_settings();
	if (!web_desk_send(web, settings, call_text(call, "supplier") ?: "", &sending))
		return reply_failure(web->session.desk.tally);
	if (!sending.is_stopped && sending.notes.count)
		pubscan_event_add_integer(event, "note", sending.notes.all->number);
	pubscan_event_open(event, "doubts", PUBSCAN_LIST);
	if (sending.is_stopped)
		sending_visit_doubts(&sending, add_doubt, event);
	return reply_json(event);
}

/*
 * The `line`, or one that moves the line `number` `by` so many copies. Other lines share in the
 * count that `set` changes, as with too many copies.
 */
static const char *choose_line(struct tally *tally, const struct call *call, char line[64])
{
	int64_t row = call_number(call, "number"), count;

	if (!call_text(call, "by"))
		return call_text(call, "line") ?: "";
	count = copies_count_like(tally, row);
	if (count < 0)
		return NULL;
	count += (int)call_number(call, "by");
	snprintf(line, 64, "set #%lld %lld", (long long)row, (long long)(count > 0 ? count : 0));
	return line;
}

static struct reply answer_command(struct web_desk *web, const struct call *call)
{
	const char *line = choose_line(web->session.desk.tally, call, (char[64]){ 0 });

	if (!line)
		return reply_failure(web->session.desk.tally);
	if (!web_desk_command(web, line))
		return reply_text(MHD_HTTP_INTERNAL_SERVER_ERROR, "%s",
				  *web->problem ? web->problem : _("That tally has been closed."));
	return reply_text(MHD_HTTP_OK, "%s", "");
}

/* A touch may have waited unseen, in the browser or for a stopped server, while copies came. */
static bool means_what_was_shown(struct web_desk *web, const struct call *call)
{
	const struct desk *desk = &web->session.desk;

	return strcmp(call_text(call, "tally") ?: "", basename(web->path)) == 0 &&
	       call_number(call, "scan") == copies_find_last(desk->tally) &&
	       call_number(call, "next") == desk->next_quantity &&
	       call_number(call, "note") == notes_last(desk->tally);
}

struct reply desk_routes_answer(struct web_desk *web, const struct call *call)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	bool sends = strcmp(call->action, "/send") == 0;

	if (!web->session.desk.tally)
		return reply_text(MHD_HTTP_SERVICE_UNAVAILABLE, "%s",
				  *web->problem ? web->problem : _("The desk's page is not open."));
	if (call->side != web->side)
		return reply_text(MHD_HTTP_CONFLICT,
				  _("The desk's other page has the scanner. Close that one."));
	if (pubscan_event_new(&event) < 0)
		return reply_failure(NULL);
	if (strcmp(call->action, "/missing") == 0)
		return answer_missing(web, call, event);
	if (strcmp(call->action, "/lines") == 0)
		return answer_lines(web, event);
	if (strcmp(call->action, "/notes") == 0)
		return answer_notes(web, call, event);
	if (strcmp(call->action, "/note") == 0)
		return answer_note(web, call);
	if (!sends && strcmp(call->action, "/command") != 0)
		return shop_routes_answer(web, call, event);
	if (!means_what_was_shown(web, call))
		return reply_text(
			MHD_HTTP_CONFLICT,
			_("The count has changed since that was touched. Look, and touch again."));
	return sends ? answer_send(web, call, event) : answer_command(web, call);
}
