// SPDX-License-Identifier: MIT
#include "desk_routes.h"

#include "core/common/event.h"
#include "desk/copies.h"
#include "desk/fields.h"
#include "desk/returns_note_html.h"
#include "desk/status.h"
#include "host/event/field.h"
#include "stream.h"

/* The answer to /lines as it is being made. */
struct listing {
	struct pubscan_event *event;
	struct tally *tally;
};

static void start_note(void *data, const struct returns_note *note)
{
	struct pubscan_event *event = ((struct listing *)data)->event;

	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	pubscan_event_add_string(event, "supplier", note->heading.supplier);
	pubscan_event_open(event, "lines", PUBSCAN_LIST);
}

static void add_line(void *data, const struct returns_note *note, const struct tally_line *line)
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

static void end_part(void *data, const struct returns_note *note)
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

static struct desk_answer answer_text(unsigned int status, const char *text)
{
	return (struct desk_answer){ status, "text/plain; charset=utf-8", strdup(text),
				     strlen(text) };
}

static struct desk_answer answer_failure(const struct tally *tally)
{
	return answer_text(MHD_HTTP_INTERNAL_SERVER_ERROR, tally_error(tally));
}

static struct desk_answer answer_lines(struct web_desk *web)
{
	struct note_request notes = session_note_request(web->context, NULL);
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	size_t len = 0;
	char *json;

	if (pubscan_event_new(&event) < 0)
		return answer_failure(NULL);
	pubscan_event_open(event, "notes", PUBSCAN_LIST);
	if (note_read_all(web->session.desk.tally, &notes,
			  &(struct note_writer){
				  start_note, add_line, end_part,
				  &(struct listing){ event, web->session.desk.tally } }) < 0)
		return answer_failure(web->session.desk.tally);
	pubscan_event_close(event);
	pubscan_event_open(event, "shelf", PUBSCAN_LIST);
	if (shelf_visit(web->context->options, NULL, add_shelf_item, event) < 0 ||
	    event_finish(event) < 0)
		return answer_failure(NULL);
	json = stream_json(event, &len);
	return (struct desk_answer){ MHD_HTTP_OK, "application/json", json, len };
}

/* Of the open tally, or with @closed of the one before it. */
static struct desk_answer answer_note(struct web_desk *web, bool closed)
{
	struct note_request notes = session_note_request(web->context, NULL);
	CLEANUP(tally_freep) struct tally *tally = NULL;
	char *page = NULL;
	size_t len = 0;
	FILE *out;
	int r = tally_open(&tally, closed ? web->previous : web->path, TALLY_READ);

	if (r < 0)
		return answer_failure(tally);
	out = open_memstream(&page, &len);
	if (!out)
		return answer_failure(NULL);
	r = note_write_html(out, tally, &notes);
	if (fclose(out) == 0 && r >= 0)
		return (struct desk_answer){ MHD_HTTP_OK, "text/html; charset=utf-8", page, len };
	free(page);
	return answer_failure(tally);
}

/* A command may have waited unseen, in the browser or for a stopped server, while copies came. */
static bool means_last_scan(struct web_desk *web, const struct desk_call *call)
{
	const struct desk *desk = &web->session.desk;

	return call->scan && call->next &&
	       strtoll(call->scan, NULL, 10) == copies_find_last(desk->tally) &&
	       strtol(call->next, NULL, 10) == desk->next_quantity;
}

struct desk_answer desk_routes_answer(struct web_desk *web, const struct desk_call *call)
{
	bool closes = strcmp(call->action, "/close") == 0;

	if (!web->session.desk.tally)
		return answer_text(MHD_HTTP_SERVICE_UNAVAILABLE,
				   *web->problem ? web->problem : "The desk's page is not open.");
	if (strcmp(call->action, "/lines") == 0)
		return answer_lines(web);
	if (strcmp(call->action, "/note") == 0)
		return answer_note(web, call->closed);
	if (!closes && strcmp(call->action, "/command") != 0)
		return answer_text(MHD_HTTP_NOT_FOUND, "There is no such page.\n");
	/* A second touch of "close", or a page that lags behind, must not reach the next tally. */
	if (!call->tally || strcmp(call->tally, basename(web->path)) != 0)
		return answer_text(MHD_HTTP_CONFLICT, "That tally has been closed.");
	if (closes)
		return web_desk_close_tally(web) ? answer_text(MHD_HTTP_OK, "") :
						   answer_failure(web->session.desk.tally);
	if (!means_last_scan(web, call))
		return answer_text(
			MHD_HTTP_CONFLICT,
			"The count has changed since that was touched. Look, and touch again.");
	if (!web_desk_command(web, call->line ?: ""))
		return answer_text(MHD_HTTP_INTERNAL_SERVER_ERROR,
				   *web->problem ? web->problem : "That tally has been closed.");
	return answer_text(MHD_HTTP_OK, "");
}
