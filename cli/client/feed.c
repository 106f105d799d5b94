// SPDX-License-Identifier: MIT
/*
 * Scans come as signals, and each one's `seq` is checked. If it is not above the last, the scan is
 * a repeat. If it skips a number, the scans in between are fetched from the backlog first.
 * A `seq` counts within one backlog, so a daemon with another is followed from its start.
 */
#include "feed.h"

#include <errno.h>
#include <poll.h>

#include "cli/terminal/message.h"
#include "cli/terminal/terminal.h"
#include "host/event/field.h"
#include "host/settings/values.h"
#include "claimer.h"

#define RECONNECT_MS 500

struct feed {
	struct feed_options options;
	int interrupt;
	sd_bus *bus;
	/* The daemon's unique name. A call to that never starts a service that was stopped. */
	char *daemon;
	/* The daemon or its scanners have changed. */
	bool stale;
	unsigned int n_wanted, n_refused;
	struct claimer claimer;

	/* The backlog that the numbers below belong to. */
	char backlog_id[BUS_BACKLOG_ID_LEN + 1];
	/* The last seq before we came. */
	uint64_t joined_at;
	/* The last seq that was dealt with. */
	uint64_t seq;
	/* Scans up to this one are to be had from the backlog. */
	uint64_t behind;
	sd_bus_message *backlog;
	bool backlog_helped;
	/* The signal that waits while we catch up. */
	sd_bus_message *held;
};

static bool is_wanted(const struct feed *feed, const char *id)
{
	return !feed->options.scanner || strcmp(feed->options.scanner, id) == 0;
}

static void take_scanner(void *data, const char *path, const struct pubscan_event *properties)
{
	const char *id = field_text(properties, "Id");
	struct feed *feed = data;

	if (!is_wanted(feed, id))
		return;
	feed->n_wanted++;
	if (feed->options.claim)
		feed->n_refused +=
			!claimer_claim(&feed->claimer, feed->bus, feed->daemon, path, id);
}

static int find_daemon(struct feed *feed, sd_bus_error *error)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	const char *owner;

	TRY(sd_bus_call_method(feed->bus, "org.freedesktop.DBus", "/org/freedesktop/DBus",
			       "org.freedesktop.DBus", "GetNameOwner", error, &reply, "s",
			       BUS_NAME));
	TRY(sd_bus_message_read(reply, "s", &owner));
	free(feed->daemon);
	feed->daemon = strdup(owner);
	return feed->daemon ? 0 : -ENOMEM;
}

static int get_seq(struct feed *feed, const char *name, uint64_t *seq, sd_bus_error *error)
{
	return sd_bus_get_property_trivial(feed->bus, feed->daemon, BUS_ROOT, BUS_MANAGER, name,
					   error, 't', seq);
}

static int check_backlog_id(struct feed *feed, sd_bus_error *error)
{
	CLEANUP(freep) char *id = NULL;

	TRY(sd_bus_get_property_string(feed->bus, feed->daemon, BUS_ROOT, BUS_MANAGER, "BacklogId",
				       error, &id));
	if (*feed->backlog_id && strcmp(feed->backlog_id, id) != 0) {
		message_error("scans may have been missed: the daemon has started a new backlog");
		feed->seq = feed->behind = feed->joined_at = 0;
	}
	snprintf(feed->backlog_id, sizeof(feed->backlog_id), "%s", id);
	return 0;
}

static int sync_with_daemon(struct feed *feed, sd_bus_error *error)
{
	feed->stale = false;
	TRY(find_daemon(feed, error));
	TRY(check_backlog_id(feed, error));
	TRY(client_scanners(feed->bus, feed->daemon, take_scanner, feed, error));
	return get_seq(feed, "LastSeq", &feed->behind, error);
}

static int add_matches(struct feed *feed)
{
	static const char *const matches[] = {
		"type='signal',sender='" BUS_NAME "',interface='" BUS_SCANNER "',member='Scanned'",
		"type='signal',sender='" BUS_NAME "',member='InterfacesAdded'",
		"type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='" BUS_NAME
		"'",
	};

	for (size_t i = 0; i < ARRAY_SIZE(matches); i++)
		TRY(sd_bus_add_match(feed->bus, NULL, matches[i], NULL, NULL));
	feed->stale = true;
	return 0;
}

static void close_bus(struct feed *feed)
{
	feed->bus = sd_bus_flush_close_unref(feed->bus);
}

static void reopen_bus(struct feed *feed)
{
	int r = feed->options.session ? sd_bus_open_user(&feed->bus) :
					sd_bus_open_system(&feed->bus);

	if (r >= 0 && add_matches(feed) < 0)
		close_bus(feed);
}

static int join_daemon(struct feed *feed, sd_bus_error *error)
{
	TRY(add_matches(feed));
	/* Starts the daemon if the bus can. Scans that come while we claim are ours already. */
	TRY(sd_bus_get_property_trivial(feed->bus, BUS_NAME, BUS_ROOT, BUS_MANAGER, "LastSeq",
					error, 't', &feed->seq));
	feed->joined_at = feed->seq;
	memcpy(feed->backlog_id, feed->options.backlog_id, sizeof(feed->backlog_id));
	if (feed->options.purpose)
		feed->seq = 0;
	else if (feed->options.from_backlog && feed->options.after_seq < feed->seq)
		feed->seq = feed->options.after_seq;
	return sync_with_daemon(feed, error);
}

int feed_open(struct feed **feed, const struct feed_options *options)
{
	CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
	CLEANUP(feed_closep) struct feed *made = calloc(1, sizeof(*made));
	int r;

	if (!made)
		return client_complain(-ENOMEM, &error);
	made->options = *options;
	made->claimer.purpose = options->purpose;
	made->interrupt = terminal_catch_interrupt();
	TRY(client_open(&made->bus, options->session));
	r = join_daemon(made, &error);
	if (r < 0)
		return client_complain(r, &error);
	if (made->n_refused && made->n_refused == made->n_wanted)
		return -EBUSY;
	if (!made->n_wanted)
		message_error("%s is plugged in yet; see 'pubscan list'",
			      options->scanner ? "no such scanner" : "no scanner");
	*feed = made;
	made = NULL;
	return 0;
}

/* Whether @event is new and for the caller. */
static bool accept_scan(struct feed *feed, const struct pubscan_event *event)
{
	const char *id = field_text(event, "scanner"), *purpose = feed->options.purpose;
	bool wanted = is_wanted(feed, id) && !claimer_leaves_alone(&feed->claimer, id);
	uint64_t seq = field_number(event, "seq");

	if (seq <= feed->seq)
		return false;
	feed->seq = seq;
	if (!purpose)
		return wanted;
	/* Of two clients with one purpose, each takes the scans of the scanners that it claimed. */
	if (field_equals(event, "purpose", purpose))
		return claimer_has_claimed(&feed->claimer, id) ||
		       (feed->options.alone && seq <= feed->joined_at && is_wanted(feed, id));
	if (wanted)
		message_error("a scan on %s is NOT counted: that scanner was not claimed then", id);
	return false;
}

static int fetch_backlog(struct feed *feed)
{
	uint64_t first;

	TRY(get_seq(feed, "FirstSeq", &first, NULL));
	TRY(client_get_scans(feed->bus, feed->daemon, feed->options.purpose, feed->seq,
			     &feed->backlog, NULL));
	if (first > feed->seq + 1) {
		if (feed->seq)
			message_error("scans may have been missed: the daemon no longer has them");
		feed->seq = first - 1;
	}
	feed->backlog_helped = false;
	return 0;
}

/* Returns whether @event now holds a scan from the backlog. */
static bool catch_up(struct feed *feed, struct pubscan_event *event)
{
	while (feed->seq < feed->behind) {
		if (!feed->backlog && fetch_backlog(feed) < 0) {
			/* The daemon has gone again. The next one has the held scan too. */
			feed->held = sd_bus_message_unref(feed->held);
			feed->behind = 0;
		} else if (bus_read_event(feed->backlog, event) <= 0) {
			/* What an empty reply leaves out was under someone else's claim. */
			if (!feed->backlog_helped && feed->seq < feed->behind)
				feed->seq = feed->behind;
			feed->backlog = sd_bus_message_unref(feed->backlog);
		} else {
			feed->backlog_helped = true;
			if (accept_scan(feed, event))
				return true;
		}
	}
	feed->backlog = sd_bus_message_unref(feed->backlog);
	return false;
}

/* Returns whether @event now holds the held signal's scan. */
static bool take_held(struct feed *feed, struct pubscan_event *event)
{
	bool readable = sd_bus_message_rewind(feed->held, true) >= 0 &&
			bus_read_event(feed->held, event) > 0;
	uint64_t seq = readable ? field_number(event, "seq") : 0;

	if (seq > feed->seq + 1) {
		feed->behind = seq - 1;
		return false;
	}
	feed->held = sd_bus_message_unref(feed->held);
	return readable && accept_scan(feed, event);
}

/* Does one step of what the bus has for us. False if there is none. */
static bool process_bus(struct feed *feed)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *message = NULL;
	int r = sd_bus_process(feed->bus, &message);

	if (r < 0) {
		close_bus(feed);
		return false;
	}
	if (!r && feed->stale) {
		/* If this fails the daemon has gone, and the next one's coming is a signal. */
		sync_with_daemon(feed, NULL);
		return true;
	}
	if (!message)
		return r;
	/* sd-bus cannot check a well-known sender, and anyone may address a signal to us. */
	if (sd_bus_message_is_signal(message, BUS_SCANNER, "Scanned") &&
	    strcmp(sd_bus_message_get_sender(message) ?: "", feed->daemon) == 0)
		feed->held = sd_bus_message_ref(message);
	else if (sd_bus_message_is_signal(message, NULL, "NameOwnerChanged") ||
		 sd_bus_message_is_signal(message, NULL, "InterfacesAdded"))
		feed->stale = true;
	return true;
}

int feed_next(struct feed *feed, const int inputs[FEED_INPUTS], struct pubscan_event *event)
{
	for (;;) {
		struct pollfd fds[] = { { feed->interrupt, POLLIN, 0 },
					{ inputs[0], POLLIN, 0 },
					{ -1, 0, 0 },
					{ inputs[1], POLLIN, 0 } };

		if (catch_up(feed, event) || (feed->held && take_held(feed, event)))
			return FEED_SCAN;
		if (feed->held || (feed->bus && process_bus(feed)))
			continue;
		if (feed->bus)
			fds[2] = (struct pollfd){ sd_bus_get_fd(feed->bus),
						  (short)sd_bus_get_events(feed->bus), 0 };
		if (poll(fds, ARRAY_SIZE(fds), feed->bus ? -1 : RECONNECT_MS) < 0 && errno != EINTR)
			return client_complain(-errno, &SD_BUS_ERROR_NULL);
		/* Scans that have come go first: an undo is meant for the last of them. */
		if (fds[2].revents)
			continue;
		if (fds[0].revents)
			return FEED_INTERRUPTED;
		if (fds[1].revents || fds[3].revents)
			return FEED_INPUT + !fds[1].revents;
		if (!feed->bus)
			reopen_bus(feed);
	}
}

static int ask_for_lists(struct feed *feed, struct settings *settings)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	const char *name, *value;

	TRY(sd_bus_call_method(feed->bus, feed->daemon, BUS_ROOT, BUS_MANAGER, "GetLists", NULL,
			       &reply, NULL));
	TRY(sd_bus_message_enter_container(reply, 'a', "{ss}"));
	while (TRY(sd_bus_message_read(reply, "{ss}", &name, &value))) {
		const struct setting *setting = setting_find(SECTION_PUBSCAN, name);

		if (setting && *value)
			setting_parse(setting, value, settings);
	}
	return 0;
}

bool feed_get_lists(struct feed *feed, struct settings *settings)
{
	return feed->bus && ask_for_lists(feed, settings) >= 0;
}

bool feed_beep(struct feed *feed, const char *scanner, const char *beep)
{
	CLEANUP(freep) char *path = NULL;

	return feed->bus && sd_bus_path_encode(BUS_SCANNERS, scanner, &path) >= 0 &&
	       sd_bus_call_method(feed->bus, feed->daemon, path, BUS_SCANNER, "Beep", NULL, NULL,
				  "s", beep) >= 0;
}

void feed_close(struct feed *feed)
{
	sd_bus_message_unref(feed->backlog);
	sd_bus_message_unref(feed->held);
	close_bus(feed);
	closep(&feed->interrupt);
	claimer_clear(&feed->claimer);
	free(feed->daemon);
	free(feed);
}
