// SPDX-License-Identifier: MIT
#include "desk_routes.h"

#include "cli/tally/copies.h"
#include "cli/tally/fields.h"
#include "cli/tally/note_html.h"
#include "cli/tally/status.h"
#include "core/common/event.h"
#include "host/event/field.h"

/* The answer to /lines as it is being made. */
struct listing {
	struct pubscan_event *event;
	struct tally *tally;
};

static void start_note(void *data, const struct note *note)
{
	struct pubscan_event *event = ((struct listing *)data)->event;

	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	pubscan_event_add_string(event, "supplier", note->heading.supplier);
	pubscan_event_open(event, "lines", PUBSCAN_LIST);
}

static void add_line(void *data, const struct note *note, const struct tally_line *line)
{
	const struct listing *listing = data;
	struct pubscan_event *event = listing->event;

	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	fields_add_line(event, line);
	event_put(event, "reason", status_describe(line->status));
	pubscan_event_add_integer(event, "id", line->id);
	/* The count that `set` changes. Other lines share in it, as with too many copies. */
	if (note->part != NOTE_NOT_SCANNED)
		pubscan_event_add_integer(event, "alike",
					  copies_count_like(listing->tally, line->id));
	pubscan_event_close(event);
}

static void end_part(void *data, const struct note *note)
{
	struct pubscan_event *event = ((struct listing *)data)->event;

	if (note->part != NOTE_NOT_SCANNED)
		return;
	pubscan_event_close(event);
	pubscan_event_add_integer(event, "due", note->totals.due);
	pubscan_event_add_integer(event, "apart", note->totals.apart);
	pubscan_event_open(event, "credits", PUBSCAN_LIST);
	for (size_t i = 0; i < note->totals.n_credits; i++) {
		char amount[MONEY_SIZE], text[MONEY_SIZE + 8];

		snprintf(text, sizeof(text), "%s %s",
			 money_format(note->totals.credits[i].sum, amount),
			 note->totals.credits[i].currency);
		pubscan_event_add_string(event, NULL, text);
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

static enum MHD_Result answer_failure(const struct request *request, const struct tally *tally)
{
	return request_answer_text(request, MHD_HTTP_INTERNAL_SERVER_ERROR, tally_error(tally));
}

static enum MHD_Result answer_lines(struct web_desk *web, const struct request *request)
{
	struct note_request notes = station_note_request(web->context, NULL);
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	size_t len = 0;
	char *json;

	if (pubscan_event_new(&event) < 0)
		return MHD_NO;
	pubscan_event_open(event, "notes", PUBSCAN_LIST);
	if (note_read_all(web->station.desk.tally, &notes,
			  &(struct note_writer){
				  start_note, add_line, end_part,
				  &(struct listing){ event, web->station.desk.tally } }) < 0)
		return answer_failure(request, web->station.desk.tally);
	pubscan_event_close(event);
	pubscan_event_open(event, "shelf", PUBSCAN_LIST);
	if (shelf_visit(web->context->options, NULL, add_shelf_item, event) < 0 ||
	    event_finish(event) < 0)
		return MHD_NO;
	json = stream_json(event, &len);
	return request_answer_body(request, "application/json", json, len);
}

/* Of the open tally, or with ?closed=1 of the one before it. */
static enum MHD_Result answer_note(struct web_desk *web, const struct request *request)
{
	struct note_request notes = station_note_request(web->context, NULL);
	CLEANUP(tally_freep) struct tally *tally = NULL;
	char *page = NULL;
	size_t len = 0;
	FILE *out;
	int r = tally_open(&tally, request_argument(request, "closed") ? web->previous : web->path,
			   TALLY_READ);

	if (r < 0)
		return answer_failure(request, tally);
	out = open_memstream(&page, &len);
	if (!out)
		return MHD_NO;
	r = note_write_html(out, tally, &notes);
	if (fclose(out) == 0 && r >= 0)
		return request_answer_body(request, "text/html; charset=utf-8", page, len);
	free(page);
	return answer_failure(request, tally);
}

enum MHD_Result desk_routes_answer(struct web_desk *web, const struct request *request,
				   const char *action)
{
	bool changes = strcmp(action, "/order") == 0 || strcmp(action, "/close") == 0;
	const char *line = request_argument(request, "line"),
		   *tally = request_argument(request, "tally");

	if (strcmp(request->method, changes ? "POST" : "GET") != 0)
		return request_answer_text(request, MHD_HTTP_METHOD_NOT_ALLOWED, "Wrong method.\n");
	if (strcmp(action, "/events") == 0)
		return stream_start(web->streams, request, NULL, false, true);
	if (!web->station.desk.tally)
		return request_answer_text(request, MHD_HTTP_SERVICE_UNAVAILABLE,
					   *web->problem ? web->problem :
							   "The desk's page is not open.");
	if (strcmp(action, "/lines") == 0)
		return answer_lines(web, request);
	if (strcmp(action, "/note") == 0)
		return answer_note(web, request);
	if (!changes)
		return request_answer_text(request, MHD_HTTP_NOT_FOUND, "There is no such page.\n");
	/* A second touch of "close", or a page that lags behind, must not reach the next tally. */
	if (!tally || strcmp(tally, basename(web->path)) != 0)
		return request_answer_text(request, MHD_HTTP_CONFLICT,
					   "That tally has been closed.");
	if (strcmp(action, "/close") == 0)
		return web_desk_close_tally(web) ? request_answer_text(request, MHD_HTTP_OK, "") :
						   answer_failure(request, web->station.desk.tally);
	if (!web_desk_order(web, line ?: ""))
		return request_answer_text(request, MHD_HTTP_INTERNAL_SERVER_ERROR,
					   *web->problem ? web->problem :
							   "That tally has been closed.");
	return request_answer_text(request, MHD_HTTP_OK, "");
}
