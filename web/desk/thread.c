// SPDX-License-Identifier: MIT
#include "thread.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/eventfd.h>

#include "host/common/background.h"
#include "routes.h"

/* A request on its way to the desk and back, or with no connection a state for the pages. */
struct parcel {
	STAILQ_ENTRY(parcel) link;
	struct request request;
	struct call call;
	const struct route *route;
	/* What the desk gives the office with a call that is for that. */
	struct office *office;
	struct reply answer;
	/* Of a state: how many pages had come when it was made. */
	u64 arrivals;
};

STAILQ_HEAD(parcels, parcel);

struct desk_thread {
	pthread_t thread, office;
	/* An eventfd to wake each side. */
	int to_desk, to_office, to_server;

	/* Held only to pass these on. */
	pthread_mutex_t lock;
	struct parcels calls, office_calls, results;
	bool office_ends;
	enum desk_audience audience;
	enum tally_side side;
	u64 arrivals;
	char others[DESK_OTHERS_SIZE];
	bool ending;

	/* The desk's own. */
	struct web_desk *web;
	u64 arrivals_seen;

	/* The server's own. */
	struct streams *streams;
	struct parcel *latest;
};

static void parcel_free(struct parcel *parcel)
{
	if (parcel)
		reply_drop(&parcel->answer);
	free(parcel);
}

static void post(struct desk_thread *thread, struct parcels *queue, struct parcel *parcel, int fd)
{
	pthread_mutex_lock(&thread->lock);
	STAILQ_INSERT_TAIL(queue, parcel, link);
	pthread_mutex_unlock(&thread->lock);
	eventfd_write(fd, 1);
}

static struct parcel *fetch(struct desk_thread *thread, struct parcels *queue)
{
	struct parcel *parcel;

	pthread_mutex_lock(&thread->lock);
	parcel = STAILQ_FIRST(queue);
	if (parcel)
		STAILQ_REMOVE_HEAD(queue, link);
	pthread_mutex_unlock(&thread->lock);
	return parcel;
}

static void post_state(void *data, const struct pubscan_event *state)
{
	struct parcel *parcel = calloc(1, sizeof(*parcel));
	struct desk_thread *thread = data;

	if (!parcel)
		return;
	parcel->arrivals = thread->arrivals_seen;
	parcel->answer.body = stream_json(state, &parcel->answer.len);
	post(thread, &thread->results, parcel, thread->to_server);
}

/* Returns whether the server is ending. */
static bool pump_desk(struct desk_thread *thread)
{
	enum desk_audience audience;
	enum tally_side side;
	bool ending;

	pthread_mutex_lock(&thread->lock);
	ending = thread->ending;
	side = thread->side;
	audience = ending && thread->audience == DESK_LEFT ? DESK_UNSEEN : thread->audience;
	thread->web->changed |= thread->arrivals_seen != thread->arrivals;
	thread->arrivals_seen = thread->arrivals;
	web_desk_remember_others(thread->web, thread->others);
	*thread->others = '\0';
	pthread_mutex_unlock(&thread->lock);
	web_desk_pump(thread->web, audience, side);
	return ending;
}

static void *run_office(void *data)
{
	struct desk_thread *thread = data;

	background_give_way();
	for (bool ends = false; !ends;) {
		eventfd_read(thread->to_office, &(eventfd_t){ 0 });
		pthread_mutex_lock(&thread->lock);
		ends = thread->office_ends;
		pthread_mutex_unlock(&thread->lock);
		for (struct parcel *parcel; (parcel = fetch(thread, &thread->office_calls));) {
			parcel->answer = office_answer(parcel->office, parcel->route->in_office,
						       &parcel->call);
			post(thread, &thread->results, parcel, thread->to_server);
		}
	}
	return NULL;
}

static void end_thread(struct desk_thread *thread, pthread_t which, bool *ends, int fd)
{
	pthread_mutex_lock(&thread->lock);
	*ends = true;
	pthread_mutex_unlock(&thread->lock);
	eventfd_write(fd, 1);
	pthread_join(which, NULL);
}

static void *run_desk(void *data)
{
	struct desk_thread *thread = data;

	for (;;) {
		struct parcel *parcel;
		bool ending;

		eventfd_read(thread->to_desk, &(eventfd_t){ 0 });
		parcel = fetch(thread, &thread->calls);
		/* Scans that have come go first, so that a command which they overtook is refused.
		 */
		ending = pump_desk(thread);
		if (parcel && parcel->route->in_office) {
			parcel->office = office_new(thread->web->context, thread->web->path);
			post(thread, &thread->office_calls, parcel, thread->to_office);
		} else if (parcel) {
			parcel->answer =
				routes_answer_at_desk(parcel->route, thread->web, &parcel->call);
			post(thread, &thread->results, parcel, thread->to_server);
		} else if (!ending) {
			web_desk_wait(thread->web, thread->to_desk);
		} else if (STAILQ_EMPTY(&thread->calls)) {
			return NULL;
		}
	}
}

static void release(struct desk_thread *thread)
{
	closep(&thread->to_desk);
	closep(&thread->to_office);
	closep(&thread->to_server);
	parcel_free(thread->latest);
	free(thread);
}

static int start_threads(struct desk_thread *thread)
{
	int r;

	TRY(background_start(&thread->office, run_office, thread));
	r = background_start(&thread->thread, run_desk, thread);
	if (r < 0)
		end_thread(thread, thread->office, &thread->office_ends, thread->to_office);
	return r;
}

int desk_thread_start(struct desk_thread **thread, struct web_desk *web, struct streams *streams)
{
	struct desk_thread *made = malloc(sizeof(*made));
	int r;

	if (!made)
		return -ENOMEM;
	*made = (struct desk_thread){ .lock = PTHREAD_MUTEX_INITIALIZER,
				      .calls = STAILQ_HEAD_INITIALIZER(made->calls),
				      .office_calls = STAILQ_HEAD_INITIALIZER(made->office_calls),
				      .results = STAILQ_HEAD_INITIALIZER(made->results),
				      .web = web,
				      .streams = streams };
	made->to_desk = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	made->to_server = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	made->to_office = eventfd(0, EFD_CLOEXEC);
	web->tell = post_state;
	web->data = made;
	r = made->to_desk < 0 || made->to_server < 0 || made->to_office < 0 ? -errno :
									      start_threads(made);
	if (r < 0)
		release(made);
	else
		*thread = made;
	return r;
}

int desk_thread_fd(const struct desk_thread *thread)
{
	return thread->to_server;
}

/* @if_none is what it comes to if the last page has gone. The desk turns only once its side's have.
 */
static void count_pages(struct desk_thread *thread, enum desk_audience if_none)
{
	enum desk_audience audience = thread->audience == DESK_UNSEEN ? DESK_UNSEEN : if_none;
	u64 arrivals = thread->arrivals;
	bool is_wanted[2] = { false };
	enum tally_side side = thread->side;
	const char *others = NULL;
	struct stream *stream;

	LIST_FOREACH(stream, &thread->streams->list, link) {
		if (stream->client)
			continue;
		audience = DESK_SEEN;
		is_wanted[stream->is_for_arrivals] = true;
		if (!stream->arrival && stream->others)
			others = stream->others;
		stream->arrival = stream->arrival ?: ++arrivals;
	}
	if (!is_wanted[side] && is_wanted[!side])
		side = !side;
	if (audience == thread->audience && arrivals == thread->arrivals && side == thread->side)
		return;
	pthread_mutex_lock(&thread->lock);
	thread->audience = audience;
	thread->side = side;
	thread->arrivals = arrivals;
	if (others)
		snprintf(thread->others, sizeof(thread->others), "%s", others);
	pthread_mutex_unlock(&thread->lock);
	eventfd_write(thread->to_desk, 1);
}

/* A page that cannot keep up with a burst skips some states, and then fetches the lists whole. */
static void send_latest(struct desk_thread *thread, bool is_new)
{
	const struct parcel *state = thread->latest;
	struct stream *stream;

	LIST_FOREACH(stream, &thread->streams->list, link) {
		if (stream->client || !state || state->arrivals < stream->arrival)
			continue;
		stream->is_behind |= is_new;
		if (stream->is_behind && stream_has_room(stream)) {
			stream->is_behind = false;
			stream_send_json(stream, "desk", NULL, state->answer.body,
					 state->answer.len);
		}
	}
}

static void send_answer(struct parcel *parcel)
{
	/* Without an answer libmicrohttpd would ask again, and the command be carried out twice. */
	if (reply_send(&parcel->answer, &parcel->request) != MHD_YES)
		shutdown(request_socket(&parcel->request), SHUT_RDWR);
	MHD_resume_connection(parcel->request.connection);
	free(parcel);
}

void desk_thread_pump(struct desk_thread *thread)
{
	count_pages(thread, DESK_LEFT);
	eventfd_read(thread->to_server, &(eventfd_t){ 0 });
	for (struct parcel *parcel; (parcel = fetch(thread, &thread->results));) {
		if (parcel->request.connection) {
			send_answer(parcel);
			thread->streams->has_work = true;
			continue;
		}
		parcel_free(thread->latest);
		thread->latest = parcel;
		send_latest(thread, true);
	}
	send_latest(thread, false);
}

/* A page that is hidden says so, as the end of its stream alone could be a reload. */
static enum MHD_Result hide_page(struct desk_thread *thread, const struct request *request)
{
	const char *page = request_argument(request, "page") ?: "";
	struct stream *stream;

	LIST_FOREACH(stream, &thread->streams->list, link)
		if (!stream->client && stream->page && strcmp(stream->page, page) == 0)
			shutdown(stream->fd, SHUT_RDWR);
	streams_reap(thread->streams);
	count_pages(thread, DESK_UNSEEN);
	return request_answer_text(request, MHD_HTTP_OK, "");
}

enum MHD_Result desk_thread_ask(struct desk_thread *thread, const struct request *request,
				enum tally_side side, const char *action)
{
	const struct route *route = routes_find(action);
	struct parcel *parcel;

	if (!route)
		return request_answer_text(request, MHD_HTTP_NOT_FOUND, "There is no such page.\n");
	if (strcmp(request->method, route->changes ? "POST" : "GET") != 0)
		return request_answer_text(request, MHD_HTTP_METHOD_NOT_ALLOWED, "Wrong method.\n");
	if (strcmp(action, "/events") == 0)
		return stream_start(thread->streams, request, NULL) ? MHD_YES : MHD_NO;
	if (strcmp(action, "/hide") == 0)
		return hide_page(thread, request);
	/* The page has given up waiting, and has said so. */
	if (poll(&(struct pollfd){ request_socket(request), POLLRDHUP, 0 }, 1, 0) > 0)
		return MHD_NO;
	parcel = malloc(sizeof(*parcel));
	if (!parcel)
		return MHD_NO;
	*parcel = (struct parcel){ .request = *request, .route = route };
	if (!call_from_request(&parcel->call, request, side, action)) {
		free(parcel);
		return request_answer_text(request, MHD_HTTP_BAD_REQUEST, "Too many arguments.\n");
	}
	MHD_suspend_connection(request->connection);
	post(thread, &thread->calls, parcel, thread->to_desk);
	return MHD_YES;
}

void desk_thread_stop(struct desk_thread *thread)
{
	count_pages(thread, DESK_LEFT);
	end_thread(thread, thread->thread, &thread->ending, thread->to_desk);
	end_thread(thread, thread->office, &thread->office_ends, thread->to_office);
	desk_thread_pump(thread);
	release(thread);
}
