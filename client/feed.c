// SPDX-License-Identifier: MIT
/*
 * Scans come as signals, and each one's `seq` is checked. If it is not above the last, the scan is
 * a repeat. If it skips a number, the scans in between are fetched from the backlog first.
 * A `seq` counts within one backlog, so a daemon with another is followed from its start.
 */
#include "feed.h"

#include <errno.h>
#include <inttypes.h>

#include "client/terminal/message.h"
#include "client/terminal/terminal.h"
#include "core/common/event.h"
#include "host/event/field.h"
#include "host/settings/values.h"
#include "claimer.h"
#include "cursor.h"
#include "pulse.h"

#define CLAIM_AGAIN_NS NS_PER_S
/* A caller with a loop of its own has others to serve. Only the backlog may take longer. */
#define EMBEDDED_CALL_US 3000000

struct feed {
	struct feed_options options;
	/* What options.purpose points to. */
	char purpose[BUS_PURPOSE_MAX + 1];
	int interrupt;
	sd_bus *bus;
	/* The daemon's unique name. A call to that never starts a service that was stopped. */
	char *daemon;
	/* The daemon or its scanners have changed. */
	bool stale;
	/* That look also claims. A claim that fails changes properties, so such a change must not.
	 */
	bool claims_due;
	unsigned int n_wanted, n_refused, n_strays;
	struct claimer claimer;
	struct pulse pulse;
	/* The numbers below have been set, the daemon answers, and scans were missed. */
	bool joined, present, missed;
	/* One of those has changed, or a scanner in the list `scanners` of this event. */
	bool changed;
	struct pubscan_event *scanners;
	u64 retry_ns, claimed_ns;

	/* The backlog that the numbers below belong to. */
	char backlog_id[BUS_BACKLOG_ID_LEN + 1];
	/* The last seq before we came. */
	uint64_t joined_at;
	/* The last seq that was dealt with, and the last that was lost to the purpose. */
	uint64_t seq, stray_seq;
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

static const char *state_of(const struct feed *feed, const struct pubscan_event *properties,
			    bool refused)
{
	if (refused)
		return claimer_leaves_alone(&feed->claimer, field_text(properties, "Id")) ?
			       "claimed" :
			       "failed";
	if (!feed->options.claim && field_number(properties, "Claimed"))
		return "claimed";
	return field_number(properties, "Enabled") ? field_text(properties, "State") : "disabled";
}

static void take_scanner(void *data, const char *path, const struct pubscan_event *properties)
{
	const char *id = field_text(properties, "Id");
	struct feed *feed = data;
	bool refused = false;

	if (!is_wanted(feed, id))
		return;
	if (feed->options.claim && feed->claims_due)
		refused = !claimer_claim(&feed->claimer, feed->bus, feed->daemon, path, id);
	else if (feed->options.claim)
		refused = !claimer_has_claimed(&feed->claimer, id) ||
			  claimer_leaves_alone(&feed->claimer, id) ||
			  !field_number(properties, "Claimed");
	feed->n_wanted++;
	feed->n_refused += refused;
	pubscan_event_open(feed->scanners, NULL, PUBSCAN_RECORD);
	event_put(feed->scanners, "id", id);
	event_put(feed->scanners, "name", field_text(properties, "Name"));
	event_put(feed->scanners, "state", state_of(feed, properties, refused));
	pubscan_event_close(feed->scanners);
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
		feed->missed = true;
		feed->seq = feed->behind = feed->joined_at = feed->stray_seq = 0;
	}
	snprintf(feed->backlog_id, sizeof(feed->backlog_id), "%s", id);
	return 0;
}

static int find_start(struct feed *feed, sd_bus_error *error)
{
	/* Starts the daemon if the bus can. Scans that come while we claim are ours already. */
	TRY(sd_bus_get_property_trivial(feed->bus, BUS_NAME, BUS_ROOT, BUS_MANAGER, "LastSeq",
					error, 't', &feed->seq));
	feed->joined = true;
	feed->joined_at = feed->seq;
	memcpy(feed->backlog_id, feed->options.backlog_id, sizeof(feed->backlog_id));
	if (feed->options.purpose)
		feed->seq = 0;
	else if (feed->options.from_backlog && feed->options.after_seq < feed->seq)
		feed->seq = feed->options.after_seq;
	return 0;
}

static void forget_scanners(struct feed *feed)
{
	feed->present = false;
	feed->changed = true;
	feed->n_wanted = feed->n_refused = 0;
	pubscan_event_clear(feed->scanners);
	pubscan_event_open(feed->scanners, "scanners", PUBSCAN_LIST);
}

static int ask_daemon(struct feed *feed, sd_bus_error *error)
{
	if (!feed->joined)
		TRY(find_start(feed, error));
	TRY(find_daemon(feed, error));
	TRY(check_backlog_id(feed, error));
	TRY(client_scanners(feed->bus, feed->daemon, take_scanner, feed, error));
	TRY(get_seq(feed, "LastSeq", &feed->behind, error));
	return 0;
}

/* A daemon that has gone is followed by a signal. One that is only slow has to be asked again. */
static int note_failure(struct feed *feed, int error)
{
	forget_scanners(feed);
	feed->pulse.silent = error == -ETIMEDOUT;
	return error;
}

static int sync_with_daemon(struct feed *feed, sd_bus_error *error)
{
	int r;

	feed->stale = false;
	forget_scanners(feed);
	if (feed->options.embedded)
		sd_bus_set_method_call_timeout(feed->bus, EMBEDDED_CALL_US);
	r = ask_daemon(feed, error);
	if (r < 0)
		return note_failure(feed, r);
	feed->present = true;
	feed->pulse.silent = feed->claims_due = false;
	feed->claimed_ns = clock_ns(CLOCK_MONOTONIC);
	return 0;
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
	if (feed->options.embedded) {
		TRY(sd_bus_add_match(feed->bus, NULL,
				     "type='signal',sender='" BUS_NAME
				     "',member='InterfacesRemoved'",
				     NULL, NULL));
		TRY(sd_bus_add_match(feed->bus, NULL,
				     "type='signal',sender='" BUS_NAME
				     "',member='PropertiesChanged'",
				     NULL, NULL));
	}
	feed->stale = feed->claims_due = true;
	return 0;
}

static void close_bus(struct feed *feed)
{
	pulse_stop(&feed->pulse);
	feed->bus = sd_bus_flush_close_unref(feed->bus);
}

static void reopen_bus(struct feed *feed)
{
	int r = feed->options.session ? sd_bus_open_user(&feed->bus) :
					sd_bus_open_system(&feed->bus);

	if (r >= 0 && add_matches(feed) < 0)
		close_bus(feed);
}

int feed_open(struct feed **feed, const struct feed_options *options)
{
	CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
	CLEANUP(feed_closep) struct feed *made = calloc(1, sizeof(*made));
	int r;

	if (!made)
		return client_complain(-ENOMEM, &error);
	made->options = *options;
	snprintf(made->purpose, sizeof(made->purpose), "%s", options->purpose ?: "");
	made->options.purpose = options->purpose ? made->purpose : NULL;
	made->claimer = (struct claimer){ .purpose = made->options.purpose,
					  .linger_s = options->linger_s,
					  .waiting = options->waiting,
					  .quiet = options->embedded };
	made->interrupt = options->embedded ? -1 : terminal_catch_interrupt();
	if (pubscan_event_new(&made->scanners) < 0)
		return client_complain(-ENOMEM, &error);
	forget_scanners(made);
	if (options->patient)
		reopen_bus(made);
	else
		TRY(client_open(&made->bus, options->session));
	r = options->patient ? 0 : add_matches(made);
	if (r >= 0 && made->bus)
		r = sync_with_daemon(made, &error);
	if (r < 0 && !options->patient)
		return client_complain(r, &error);
	if (feed_is_shut_out(made) && !options->persistent)
		return -EBUSY;
	if (!made->n_wanted && !options->embedded)
		message_error("%s is plugged in yet; see 'pubscan list'",
			      options->scanner ? "no such scanner" : "no scanner");
	*feed = made;
	made = NULL;
	return 0;
}

/* Catching up for a purpose passes over everyone's scans, so these have a count of their own. */
static void note_stray(struct feed *feed, const char *id, uint64_t seq)
{
	if (seq <= feed->joined_at || seq <= feed->stray_seq)
		return;
	feed->stray_seq = seq;
	feed->n_strays++;
	if (!feed->options.embedded)
		message_error("a scan on %s is NOT counted: that scanner was not claimed then", id);
}

/* Whether @event is new and for the caller. */
static bool accept_scan(struct feed *feed, const struct pubscan_event *event)
{
	const char *id = field_text(event, "scanner"), *purpose = feed->options.purpose;
	bool wanted = is_wanted(feed, id) && !claimer_leaves_alone(&feed->claimer, id);
	bool is_stray = purpose && !field_equals(event, "purpose", purpose);
	uint64_t seq = field_number(event, "seq");

	if (is_stray && wanted)
		note_stray(feed, id, seq);
	if (seq <= feed->seq)
		return false;
	feed->seq = seq;
	if (!purpose)
		return wanted;
	/* Of two clients with one purpose, each takes the scans of the scanners that it claimed. */
	return !is_stray &&
	       (claimer_has_claimed(&feed->claimer, id) ||
		(feed->options.alone && seq <= feed->joined_at && is_wanted(feed, id)));
}

static int fetch_backlog(struct feed *feed)
{
	uint64_t first;

	sd_bus_set_method_call_timeout(feed->bus, 0);
	TRY(get_seq(feed, "FirstSeq", &first, NULL));
	TRY(client_get_scans(feed->bus, feed->daemon, feed->options.purpose, feed->seq,
			     &feed->backlog, NULL));
	if (first > feed->seq + 1) {
		if (feed->seq) {
			message_error("scans may have been missed: the daemon no longer has them");
			feed->missed = feed->changed = true;
		}
		feed->seq = first - 1;
	}
	feed->backlog_helped = false;
	return 0;
}

/* Returns whether @event now holds a scan from the backlog. */
static bool catch_up(struct feed *feed, struct pubscan_event *event)
{
	while (feed->seq < feed->behind) {
		int r = feed->backlog ? 0 : fetch_backlog(feed);

		if (r < 0) {
			/* The backlog has the held scan too. */
			note_failure(feed, r);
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
	bool was_silent = feed->pulse.silent;
	int r = sd_bus_process(feed->bus, &message);

	if (was_silent && !feed->pulse.silent)
		feed->stale = feed->claims_due = true;
	if (r < 0) {
		close_bus(feed);
		forget_scanners(feed);
		return false;
	}
	if (!r && feed->stale) {
		sync_with_daemon(feed, NULL);
		return true;
	}
	if (!message)
		return r;
	/* sd-bus cannot check a well-known sender, and anyone may address a signal to us. */
	if (sd_bus_message_is_signal(message, BUS_SCANNER, "Scanned") && feed->daemon &&
	    strcmp(sd_bus_message_get_sender(message) ?: "", feed->daemon) == 0)
		feed->held = sd_bus_message_ref(message);
	else if (sd_bus_message_is_signal(message, NULL, "NameOwnerChanged") ||
		 sd_bus_message_is_signal(message, NULL, "InterfacesAdded"))
		feed->stale = feed->claims_due = true;
	else if (sd_bus_message_is_signal(message, NULL, "InterfacesRemoved") ||
		 sd_bus_message_is_signal(message, NULL, "PropertiesChanged"))
		feed->stale = true;
	return true;
}

bool feed_poll(struct feed *feed, struct pubscan_event *event)
{
	if (!feed->bus && clock_ns(CLOCK_MONOTONIC) >= feed->retry_ns) {
		feed->retry_ns = clock_ns(CLOCK_MONOTONIC) + FEED_RETRY_MS / 2 * PUBSCAN_NS_PER_MS;
		reopen_bus(feed);
	}
	if (feed->options.persistent && feed->options.claim && feed_is_shut_out(feed) &&
	    !feed->pulse.silent && !ms_until(feed->claimed_ns + CLAIM_AGAIN_NS))
		feed_claim_again(feed);
	do {
		/* Of several that claim, a scan from a new scanner is for the one that gets it. */
		if (feed->held && feed->stale && feed->claims_due && feed->options.claim)
			sync_with_daemon(feed, NULL);
		if (catch_up(feed, event) || (feed->held && take_held(feed, event)))
			return true;
	} while (feed->held || (feed->bus && process_bus(feed)));
	if (feed->bus && (feed->pulse.silent || (feed->options.watchful && feed->present)))
		feed->changed |= pulse_take(&feed->pulse, feed->bus);
	return false;
}

bool feed_has_scan(struct feed *feed)
{
	while (!feed->held && feed->seq >= feed->behind)
		if (!feed->bus || !process_bus(feed))
			return false;
	return true;
}

struct pollfd feed_pollfd(const struct feed *feed)
{
	if (!feed->bus)
		return (struct pollfd){ .fd = -1 };
	return (struct pollfd){ sd_bus_get_fd(feed->bus), (short)sd_bus_get_events(feed->bus), 0 };
}

int feed_next(struct feed *feed, const int inputs[FEED_INPUTS], struct pubscan_event *event)
{
	for (;;) {
		struct pollfd fds[] = { { feed->interrupt, POLLIN, 0 },
					{ inputs[0], POLLIN, 0 },
					{ -1, 0, 0 },
					{ inputs[1], POLLIN, 0 } };

		if (feed_poll(feed, event))
			return FEED_SCAN;
		fds[2] = feed_pollfd(feed);
		if (poll(fds, ARRAY_SIZE(fds),
			 feed->bus && !feed->pulse.silent ? -1 : FEED_RETRY_MS) < 0 &&
		    errno != EINTR)
			return client_complain(-errno, &SD_BUS_ERROR_NULL);
		/* Scans that have come go first: an undo is meant for the last of them. */
		if (fds[2].revents)
			continue;
		if (fds[0].revents)
			return FEED_INTERRUPTED;
		if (fds[1].revents || fds[3].revents)
			return FEED_INPUT + !fds[1].revents;
	}
}

bool feed_parse_cursor(const char *text, struct feed_options *options)
{
	options->from_backlog = true;
	return cursor_parse(text, options->backlog_id, &options->after_seq);
}

bool feed_cursor(const struct feed *feed, char cursor[FEED_CURSOR_SIZE])
{
	snprintf(cursor, FEED_CURSOR_SIZE, "%s-%" PRIu64, feed->backlog_id, feed->seq);
	return feed->joined && *feed->backlog_id;
}

void feed_first_cursor(const struct feed *feed, char cursor[FEED_CURSOR_SIZE])
{
	snprintf(cursor, FEED_CURSOR_SIZE, "%s-%" PRIu64, feed->backlog_id, feed->joined_at);
}

bool feed_reaches(struct feed *feed, const char *cursor)
{
	char backlog_id[BUS_BACKLOG_ID_LEN + 1] = "";
	uint64_t seq, first;

	return cursor_parse(cursor, backlog_id, &seq) &&
	       strcmp(backlog_id, feed->backlog_id) == 0 &&
	       get_seq(feed, "FirstSeq", &first, NULL) >= 0 && first <= seq + 1;
}

bool feed_is_shut_out(const struct feed *feed)
{
	return feed->n_refused && feed->n_refused == feed->n_wanted;
}

void feed_leave(struct feed *feed, unsigned int seconds)
{
	if (feed->bus && feed->daemon)
		claimer_leave_all(&feed->claimer, feed->bus, feed->daemon, seconds);
	feed->options.claim = false;
}

void feed_claim_again(struct feed *feed)
{
	claimer_forget_others(&feed->claimer);
	feed->options.claim = feed->stale = feed->claims_due = true;
}

unsigned int feed_take_strays(struct feed *feed)
{
	unsigned int count = feed->n_strays;

	feed->n_strays = 0;
	return count;
}

bool feed_take_change(struct feed *feed)
{
	bool changed = feed->changed;

	feed->changed = false;
	return changed;
}

void feed_add_state(struct feed *feed, struct pubscan_event *event)
{
	pubscan_event_add_integer(event, "daemon", feed->present && !feed->pulse.silent);
	pubscan_event_add_integer(event, "missed", feed->missed);
	event_copy_fields(event, pubscan_event_root(feed->scanners));
	feed->missed = false;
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
		else if (*value && strcmp(name, "suppliers") == 0)
			strncpy(settings->supplier_rules, value, SUPPLIER_RULES_SIZE - 1);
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
	pubscan_event_free(feed->scanners);
	free(feed->daemon);
	free(feed);
}
