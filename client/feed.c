// SPDX-License-Identifier: MIT
#include "feed.h"

#include <errno.h>
#include <poll.h>

#include "client/terminal/message.h"
#include "client/terminal/terminal.h"
#include "core/common/event.h"
#include "host/event/field.h"

/* As long as a call on D-Bus may take. A daemon that is being started reads its lists first. */
#define PATIENCE_NS (25 * NS_PER_S)

bool feed_has_daemon(const struct pubscan_event *status)
{
	return !field_equals(status, "state", "daemon-away") &&
	       !field_equals(status, "state", "refused");
}

static bool was_refused(const struct feed *feed, const char *refusal)
{
	pubscan_value_foreach(scanner, field_find(feed->status, "scanners"))
		if (strcmp(record_text(scanner, "refusal"), refusal) == 0)
			return true;
	return false;
}

static void print_notices(const struct feed *feed, const struct pubscan_event *status)
{
	if (field_number(status, "missed"))
		message_error("scans may have been missed: %s", field_text(status, "message"));
	if (feed->is_for_page)
		return;
	if (field_equals(status, "cause", "failed") && field_find(feed->status, "state") &&
	    !field_equals(feed->status, "cause", "failed"))
		message_error("%s", field_text(status, "message"));
	if (field_find(status, "stray"))
		message_error("a scan on %s is NOT counted: that scanner was not claimed then",
			      field_text(status, "stray"));
	pubscan_value_foreach(scanner, field_find(status, "scanners")) {
		const char *refusal = record_text(scanner, "refusal");

		if (*refusal && !was_refused(feed, refusal))
			message_error("%s", refusal);
	}
}

/* Fetches one scan or status. False if there is none. */
static bool fetch(struct feed *feed)
{
	const struct pubscan_event *event;
	int r = pubscan_client_dispatch(feed->client, &event);

	if (r < 0) {
		message_error("cannot %s: %s", r == -ENOMEM ? "go on" : "save the cursor file",
			      strerror(-r));
		feed->error = r;
	} else if (r == PUBSCAN_CLIENT_SCAN) {
		feed->scan = event;
	} else if (r == PUBSCAN_CLIENT_STATUS) {
		print_notices(feed, event);
		pubscan_event_clear(feed->status);
		event_copy_fields(feed->status, pubscan_event_root(event));
		feed->has_changed = true;
		feed->is_claiming = field_number(event, "claim");
		feed->has_missed |= field_number(event, "missed");
		feed->n_strays += field_find(event, "stray") != NULL;
	}
	return r > 0;
}

static const char *describe_file_error(int error)
{
	switch (error) {
	case -EBUSY:
		return "another program is using this cursor file";
	case -EBADMSG:
		return "this is no cursor file, or a damaged one; name another, or delete it to start afresh";
	case -EPROTONOSUPPORT:
		return "a later pubscan wrote this cursor file";
	default:
		return strerror(-error);
	}
}

static int make_client(struct feed *feed, const struct feed_options *options)
{
	const char *const pairs[][2] = {
		{ "session", options->session ? "1" : NULL },
		{ "claim", options->claim ? "1" : NULL },
		{ "all", options->all ? "1" : NULL },
		{ "scanner", options->scanner },
		{ "after", options->after },
		{ "cursor_file", options->cursor_file },
		{ "purpose", options->purpose },
		{ "except", options->except },
		{ "waiting", options->waiting ? "1" : NULL },
		{ "linger", options->is_for_page ? SERVER_RESTART_TEXT : NULL },
		{ NULL },
	};
	int r = pubscan_client_new(&feed->client, (const char *const *)pairs);

	if (r == -EINVAL && options->after)
		message_error("--after cannot be '%s'; use the cursor or the seq of a scan",
			      options->after);
	else if (r < 0)
		message_error("%s: %s", options->cursor_file ?: "cannot start",
			      describe_file_error(r));
	return r;
}

static void await_daemon(struct feed *feed)
{
	u64 end_ns = clock_ns(CLOCK_MONOTONIC) + PATIENCE_NS;
	struct pollfd fd = { pubscan_client_fd(feed->client), POLLIN, 0 };

	while (field_equals(feed->status, "cause", "silent") && !feed->scan && !feed->error &&
	       ms_until(end_ns))
		if (!fetch(feed))
			poll(&fd, 1, ms_until(end_ns));
}

static int check_start(struct feed *feed, const struct feed_options *options)
{
	const struct pubscan_event *status = feed->status;

	if (!options->is_patient && !options->is_for_page)
		await_daemon(feed);
	TRY(feed->error);
	if (!feed_has_daemon(status) && !feed->scan) {
		message_error("%s", field_text(status, "message"));
		return options->is_patient ? 0 : -ENOTCONN;
	}
	if (options->is_for_page)
		return 0;
	if (field_equals(status, "state", "no-scanner") &&
	    !pubscan_value_first(field_find(status, "scanners")))
		message_error("%s is plugged in yet; see 'pubscan list'",
			      options->scanner ? "no such scanner" : "no scanner");
	return feed_is_shut_out(status) && !options->is_patient ? -EBUSY : 0;
}

int feed_open(struct feed **feed, const struct feed_options *options)
{
	CLEANUP(feed_closep) struct feed *made = malloc(sizeof(*made));

	if (made)
		*made = (struct feed){ .is_for_page = options->is_for_page, .interrupt = -1 };
	if (!made || pubscan_event_new(&made->status) < 0) {
		message_error("cannot start: %s", strerror(ENOMEM));
		return -ENOMEM;
	}
	if (!options->is_for_page)
		made->interrupt = terminal_catch_interrupt();
	TRY(make_client(made, options));
	fetch(made);
	TRY(check_start(made, options));
	*feed = made;
	made = NULL;
	return 0;
}

bool feed_poll(struct feed *feed)
{
	while (!feed->scan && !(feed->stops_at_status && feed->has_changed) && fetch(feed))
		continue;
	return feed->scan;
}

const struct pubscan_event *feed_take(struct feed *feed)
{
	const struct pubscan_event *scan = feed->scan;

	feed->scan = NULL;
	return scan;
}

int feed_next(struct feed *feed, const int inputs[FEED_INPUTS])
{
	struct pollfd fds[] = { { feed->interrupt, POLLIN, 0 },
				{ inputs[0], POLLIN, 0 },
				{ inputs[1], POLLIN, 0 },
				{ pubscan_client_fd(feed->client), POLLIN, 0 } };

	/* Scans that have come go first: an undo is meant for the last of them. */
	while (!feed_poll(feed)) {
		TRY(feed->error);
		if (feed->stops_at_status && feed->has_changed)
			return FEED_STATUS;
		if (fds[0].revents)
			return FEED_INTERRUPTED;
		if (fds[1].revents || fds[2].revents)
			return FEED_INPUT + !fds[1].revents;
		poll(fds, ARRAY_SIZE(fds), -1);
	}
	return FEED_SCAN;
}

bool feed_is_shut_out(const struct pubscan_event *status)
{
	return field_equals(status, "cause", "claimed");
}

void feed_add_state(struct pubscan_event *event, const struct pubscan_event *status, bool missed)
{
	static const char *const names[] = { "id", "name", "state" };

	pubscan_event_add_integer(event, "daemon", feed_has_daemon(status));
	pubscan_event_add_integer(event, "missed", missed);
	pubscan_event_open(event, "scanners", PUBSCAN_LIST);
	pubscan_value_foreach(scanner, field_find(status, "scanners")) {
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		for (size_t i = 0; i < ARRAY_SIZE(names); i++)
			event_put(event, names[i], record_text(scanner, names[i]));
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
}

void feed_close(struct feed *feed)
{
	pubscan_client_free(feed->client);
	pubscan_event_free(feed->status);
	closep(&feed->interrupt);
	free(feed);
}
