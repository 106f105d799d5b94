// SPDX-License-Identifier: MIT
#include "routes.h"

#include "core/common/event.h"
#include "desk/store/copies.h"
#include "desk/fields.h"
#include "desk/reports/missing.h"
#include "desk/reports/notes.h"
#include "host/event/field.h"
#include "shop_routes.h"

/* The page lists so many notes at a time. */
#define NOTES_LISTED 50

static void add_shelf_item(void *event, const struct shelf_item *item)
{
	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	board_add_shelf_item(event, item);
	pubscan_event_close(event);
}

static struct reply answer_lines(struct web_desk *web, const struct call *call,
				 struct pubscan_event *event)
{
	struct tally *tally = web->session.desk.tally;
	struct board *board = &web->board;

	(void)call;
	if ((!board->is_read || board->has_moved) &&
	    board_read(board, tally, web->context->options->on) < 0)
		return reply_failure(tally);
	pubscan_event_add_integer(event, "revision", web->revision);
	board_add_drafts(board, web->side, event);
	pubscan_event_open(event, "lines", PUBSCAN_LIST);
	for (size_t i = 0; i < board->lines.count; i++)
		web_desk_add_line(web, event, board->lines.all[i]);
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
static struct reply answer_note(struct web_desk *web, const struct call *call,
				struct pubscan_event *event)
{
	struct note_request request =
		session_note_request(web->context, call_text(call, "supplier"));
	CLEANUP(returns_notes_clear) struct returns_notes notes = { 0 };
	CLEANUP(settings_freep) struct settings *settings = NULL;
	const char *form = call_text(call, "form");
	char *page = NULL;
	size_t len = 0;
	FILE *out;

	(void)event;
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
		return reply_text(MHD_HTTP_NOT_FOUND, _("There is no such document."));
	out = open_memstream(&page, &len);
	if (out && form)
		notes_write_csv(out, &notes, web->side, *form == ';' ? ';' : ',');
	else if (out)
		notes_write_html(out, &notes);
	if (out)
		fclose(out);
	return (struct reply){ MHD_HTTP_OK,
			       form ? "text/csv; charset=utf-8" : "text/html; charset=utf-8", page,
			       .len = len };
}

static void copy_with_names(struct pubscan_event *event, const struct pubscan_event *from,
			    const char *name)
{
	pubscan_event_open(event, name, PUBSCAN_LIST);
	pubscan_value_foreach(each, field_find(from, name)) {
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		event_copy_fields(event, each);
		board_add_issue_text(event, each);
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
}

/* `form` is the delimiter of a CSV file; with none, it is JSON. */
static struct reply answer_missing(struct web_desk *web, const struct call *call,
				   struct pubscan_event *event)
{
	struct reply reply = { MHD_HTTP_OK, .type = "text/csv; charset=utf-8" };
	CLEANUP(pubscan_event_freep) struct pubscan_event *lists = NULL;
	struct tally *tally = web->session.desk.tally;
	const char *form = call_text(call, "form");
	FILE *out;

	if (pubscan_event_new(&lists) < 0 ||
	    missing_add_dismissed(tally, web->context->options, lists) < 0 ||
	    missing_add_lines(tally, web->context->options, lists) < 0)
		return reply_failure(tally);
	if (!form) {
		copy_with_names(event, lists, "lines");
		copy_with_names(event, lists, "dismissed");
		return reply_json(event);
	}
	out = open_memstream(&reply.body, &reply.len);
	if (out) {
		sheet_write_csv(out, missing_columns, field_find(lists, "lines"),
				*form == ';' ? ';' : ',');
		fclose(out);
	}
	return reply;
}

static void add_doubt(void *event, const char *text)
{
	pubscan_event_add_string(event, NULL, text);
}

/* Has the number of the `note` that was made, or the `doubts`, or a `draft` with another `mark`. */
static struct reply answer_send(struct web_desk *web, const struct call *call,
				struct pubscan_event *event)
{
	uint32_t mark = (uint32_t)call_number(call, "mark");
	CLEANUP(sending_clear)
	struct sending sending = { .anyway = call_number(call, "anyway"),
				   .shown = call_text(call, "mark") ? &mark : NULL };
	CLEANUP(settings_freep) struct settings *settings = web_desk_read_settings(web);
	const char *supplier = call_text(call, "supplier") ?: "";
	struct note_totals totals = { 0 };

	if (!settings)
		return web_desk_no_settings();
	if (!web_desk_send(web, settings, supplier, &sending))
		return reply_failure(web->session.desk.tally);
	if (sending.is_other) {
		returns_note_add_up(&sending.notes, sending.notes.all, &totals);
		pubscan_event_open(event, "draft", PUBSCAN_RECORD);
		board_add_draft(event, supplier, &totals, web->side);
	} else if (sending.is_stopped) {
		pubscan_event_open(event, "doubts", PUBSCAN_LIST);
		sending_visit_doubts(&sending, add_doubt, event);
	} else if (sending.notes.count) {
		pubscan_event_add_integer(event, "note", sending.notes.all->number);
	}
	return reply_json(event);
}

static struct reply reply_to_command(const struct web_desk *web, bool is_done)
{
	if (is_done)
		return reply_text(MHD_HTTP_OK, "%s", "");
	return reply_text(MHD_HTTP_INTERNAL_SERVER_ERROR, "%s",
			  *web->problem ? web->problem : _("That tally has been closed."));
}

static struct reply answer_command(struct web_desk *web, const struct call *call,
				   struct pubscan_event *event)
{
	(void)event;
	return reply_to_command(web, web_desk_command(web, call_text(call, "line") ?: ""));
}

static struct reply answer_touch(struct web_desk *web, const struct call *call,
				 struct pubscan_event *event)
{
	struct touch touch = { call_text(call, "action") ?: "",
			       { call_number(call, "delivery"), call_number(call, "row"),
				 call_text(call, "status") ?: "" },
			       call_number(call, "count"),
			       call_number(call, "bare") };

	(void)event;
	return reply_to_command(web, web_desk_touch(web, &touch));
}

static struct reply answer_claim(struct web_desk *web, const struct call *call,
				 struct pubscan_event *event)
{
	(void)call, (void)event;
	web_desk_take_scanners(web);
	if (web->session.feed && feed_is_shut_out(web->session.feed->status))
		return reply_text(
			MHD_HTTP_CONFLICT,
			_("The scanner is not free yet. Close the till, wait a few seconds, and touch again."));
	return reply_to_command(web, !*web->problem);
}

static const struct route routes[] = {
	{ "/events", .changes = false },
	{ "/hide", .changes = true },
	{ "/claim", .changes = true, .at_desk = answer_claim },
	{ "/lines", .at_desk = answer_lines },
	{ "/notes", .at_desk = answer_notes },
	{ "/note", .at_desk = answer_note },
	{ "/missing", .at_desk = answer_missing },
	{ "/command", .changes = true, .is_touch = true, .at_desk = answer_command },
	{ "/touch", .changes = true, .is_touch = true, .at_desk = answer_touch },
	{ "/send", .changes = true, .is_touch = true, .at_desk = answer_send },
	{ "/settings", .at_desk = shop_show_settings },
	{ "/set", .changes = true, .at_desk = shop_change_setting },
	{ "/copy", .at_desk = shop_copy_tally },
	{ "/deliveries", .in_office = office_list_notes },
	{ "/delivery", .in_office = office_show_note },
	{ "/upload", .changes = true, .in_office = office_take_note },
	{ "/remove", .changes = true, .in_office = office_remove_note },
	{ "/stock", .changes = true, .in_office = office_take_stock },
};

const struct route *routes_find(const char *action)
{
	for (size_t i = 0; i < ARRAY_SIZE(routes); i++)
		if (strcmp(routes[i].action, action) == 0)
			return &routes[i];
	return NULL;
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

struct reply routes_answer_at_desk(const struct route *route, struct web_desk *web,
				   const struct call *call)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	if (!web->session.desk.tally)
		return reply_text(MHD_HTTP_SERVICE_UNAVAILABLE, "%s",
				  *web->problem ? web->problem : _("The desk's page is not open."));
	if (call->side != web->side)
		return reply_text(MHD_HTTP_CONFLICT,
				  _("The desk's other page has the scanner. Close that one."));
	if (pubscan_event_new(&event) < 0)
		return reply_failure(NULL);
	if (route->is_touch && !means_what_was_shown(web, call))
		return reply_text(
			MHD_HTTP_CONFLICT,
			_("The count has changed since that was touched. Look, and touch again."));
	return route->at_desk(web, call, event);
}
