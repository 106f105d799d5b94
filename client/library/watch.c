// SPDX-License-Identifier: MIT
/*
 * A look at the daemon is a chain of calls, each sent when the last has been answered:
 *
 *	its numbers	whose sender is the daemon, and where a new client starts
 *	a trial		with the option `all`, of whether we may have those scans
 *	its scanners	if claims are due, those are sent, and the scanners are asked for again
 *	its numbers	up to where the backlog has to be read, now that the claims open it to us
 */
#include "watch.h"

#include <errno.h>

#include "host/common/util.h"
#include "host/event/field.h"

#define SILENT_TICKS (2 * TICKS_PER_S)

static bool is_away_for(const struct watch *watch, const char *cause)
{
	return watch->cause && strcmp(watch->cause, cause) == 0;
}

static void set_away(struct watch *watch, const char *cause, const char *message)
{
	watch->cause = cause;
	snprintf(watch->message, sizeof(watch->message), "%s", message);
	watch->has_news = true;
}

static void set_silent(struct watch *watch)
{
	set_away(watch, "silent", "pubscand does not answer; see 'pubscan doctor'");
}

static void call_for_claims(struct watch *watch)
{
	watch->is_stale = watch->claims_due = true;
	/* Of several that claim, a scan from a new scanner is for the one that gets it. */
	watch->is_settled &= !watch->roster->options->claim;
}

static void lose_daemon(struct watch *watch, const char *cause, const char *message)
{
	set_away(watch, cause, message);
	roster_unplug_all(watch->roster);
	watch->is_settled = false;
	watch->claims_due = true;
}

/* Ends the look, unless its last step had a @result that is no failure. */
static int check_step(struct watch *watch, sd_bus_message *reply, int result)
{
	const sd_bus_error *error = reply ? sd_bus_message_get_error(reply) : NULL;

	if (result >= 0)
		return 1;
	link_cancel(&watch->looking);
	if (bus_is_denied(error))
		lose_daemon(watch, "permission",
			    watch->roster->options->all ? BUS_FOR_ROOT_TEXT : BUS_DENIED_TEXT);
	else if (bus_is_not_running(error))
		lose_daemon(watch, "not-running", BUS_NOT_RUNNING_TEXT);
	else
		lose_daemon(watch, "failed",
			    error && error->message ? error->message : strerror(-result));
	return 1;
}

static int read_numbers(sd_bus_message *reply, struct pubscan_event **numbers)
{
	TRY(pubscan_event_new(numbers));
	if (sd_bus_message_get_error(reply) || !TRY(bus_read_event(reply, *numbers)))
		return -EIO;
	return 0;
}

static int finish_look(struct watch *watch, sd_bus_message *reply)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *numbers = NULL;

	link_cancel(&watch->looking);
	TRY(read_numbers(reply, &numbers));
	watch->sequence->known = field_number(numbers, "LastSeq");
	roster_settle(watch->roster, watch->sequence->known);
	watch->is_settled |= !watch->claims_due;
	watch->cause = NULL;
	watch->has_news = true;
	return 0;
}

static int on_last_numbers(sd_bus_message *reply, void *watch, sd_bus_error *unused)
{
	(void)unused;
	return check_step(watch, reply, finish_look(watch, reply));
}

static int on_scanners(sd_bus_message *reply, void *watch, sd_bus_error *unused);

static int ask_for_scanners(struct watch *watch)
{
	return link_send(watch->link,
			 &(struct link_call){ BUS_ROOT, "org.freedesktop.DBus.ObjectManager",
					      "GetManagedObjects", .slot = &watch->looking,
					      .on_reply = on_scanners, .data = watch },
			 "");
}

static int take_scanners(struct watch *watch, sd_bus_message *reply)
{
	bool claims = watch->claims_due && watch->roster->options->claim;

	if (sd_bus_message_get_error(reply))
		return -EIO;
	TRY(roster_read(watch->roster, reply));
	watch->claims_due = false;
	if (!claims)
		return link_send(watch->link,
				 &(struct link_call){ LINK_NUMBERS, .slot = &watch->looking,
						      .on_reply = on_last_numbers, .data = watch },
				 "s", BUS_MANAGER);
	TRY(roster_claim(watch->roster, watch->asks_again));
	watch->asks_again = false;
	return ask_for_scanners(watch);
}

static int on_scanners(sd_bus_message *reply, void *watch, sd_bus_error *unused)
{
	(void)unused;
	return check_step(watch, reply, take_scanners(watch, reply));
}

static int on_trial(sd_bus_message *reply, void *watch, sd_bus_error *unused)
{
	(void)unused;
	return check_step(watch, reply,
			  sd_bus_message_get_error(reply) ? -EIO : ask_for_scanners(watch));
}

static int meet_daemon(struct watch *watch, sd_bus_message *reply)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *numbers = NULL;
	const char *sender = sd_bus_message_get_sender(reply) ?: "";
	struct link *link = watch->link;

	TRY(read_numbers(reply, &numbers));
	if (strcmp(link->daemon, sender) != 0) {
		snprintf(link->daemon, sizeof(link->daemon), "%s", sender);
		watch->is_settled = false;
		watch->claims_due = true;
		/* It has taken over our claims from one that may not have heard of their end. */
		if (watch->is_leaving)
			roster_release(watch->roster, watch->leave_ticks / TICKS_PER_S);
	}
	sequence_join(watch->sequence, field_text(numbers, "BacklogId"),
		      field_number(numbers, "LastSeq"));
	if (!watch->roster->options->all)
		return ask_for_scanners(watch);
	return link_send(link,
			 &(struct link_call){ BUS_ROOT, BUS_MANAGER, "GetAllScans",
					      .slot = &watch->looking, .on_reply = on_trial,
					      .data = watch },
			 "t", UINT64_MAX);
}

static int on_first_numbers(sd_bus_message *reply, void *watch, sd_bus_error *unused)
{
	(void)unused;
	return check_step(watch, reply, meet_daemon(watch, reply));
}

/* Only a new client starts the daemon: one that was stopped later is meant to stay so. */
static void start_look(struct watch *watch)
{
	struct link_call call = { LINK_NUMBERS,
				  .to_name = true,
				  .starts = !watch->sequence->is_joined &&
					    !is_away_for(watch, "failed"),
				  .slot = &watch->looking,
				  .on_reply = on_first_numbers,
				  .data = watch };

	watch->is_stale = false;
	check_step(watch, NULL, link_send(watch->link, &call, "s", BUS_MANAGER));
}

static void lose_bus(struct watch *watch, int error)
{
	char message[sizeof(watch->message)];

	watch_stop(watch);
	link_disconnect(watch->link);
	snprintf(message, sizeof(message), "cannot reach the %s bus: %s",
		 watch->roster->options->session ? "session" : "system", strerror(-error));
	lose_daemon(watch, "no-bus", message);
}

static void connect_to_bus(struct watch *watch)
{
	int r = link_connect(watch->link, watch->roster->options->session);

	if (r < 0)
		lose_bus(watch, r);
	call_for_claims(watch);
}

void watch_start(struct watch *watch)
{
	set_silent(watch);
	connect_to_bus(watch);
}

/* An error is the bus's word that the daemon has gone, which is no silence either. */
static int on_pong(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *numbers = NULL;
	struct watch *watch = data;

	(void)unused;
	if (watch->roster->options->all && watch->is_settled &&
	    read_numbers(reply, &numbers) >= 0 &&
	    field_equals(numbers, "BacklogId", watch->sequence->done.backlog_id))
		watch->sequence->known = field_number(numbers, "LastSeq");
	link_cancel(&watch->ping);
	watch->is_stale |= is_away_for(watch, "silent") && !watch->looking;
	return 1;
}

/* In ticks, so that a program which was held up itself reads what waits before it judges. */
static void take_pulse(struct watch *watch)
{
	struct link_call call = { LINK_NUMBERS, .to_name = true, .slot = &watch->ping,
				  .on_reply = on_pong, .data = watch };

	if (watch->ping && watch->ticks - watch->pinged_at == SILENT_TICKS)
		set_silent(watch);
	if (watch->ping || watch->ticks % TICKS_PER_S || (watch->cause && !watch->looking))
		return;
	watch->pinged_at = watch->ticks;
	link_send(watch->link, &call, "s", BUS_MANAGER);
}

static void tick(struct watch *watch)
{
	watch->ticks++;
	if (watch->leave_ticks && --watch->leave_ticks == 0)
		watch->is_stale = true;
	if (!watch->link->bus) {
		connect_to_bus(watch);
		return;
	}
	take_pulse(watch);
	if (watch->looking)
		return;
	/* For a daemon that comes back, a signal is sent. */
	watch->is_stale |= is_away_for(watch, "failed");
	if (watch->ticks % TICKS_PER_S == 0 && roster_is_shut_out(watch->roster)) {
		watch->asks_again = !watch->roster->options->is_exclusive;
		call_for_claims(watch);
	}
}

static void take_signal(struct watch *watch, sd_bus_message *message)
{
	if (sd_bus_message_is_signal(message, BUS_SCANNER, "Scanned")) {
		/* It may be a card. Such a client reads only the backlog, at each pulse. */
		if (watch->roster->options->all)
			return;
		/* With no daemon in sight it is someone else's, and nothing would clear it away. */
		if (watch->is_settled || watch->is_stale || watch->looking)
			watch->is_stale |= sequence_hold(watch->sequence, message) < 0;
	} else if (sd_bus_message_is_signal(message, NULL, "NameOwnerChanged")) {
		watch->is_settled = false;
		call_for_claims(watch);
	} else if (sd_bus_message_is_signal(message, NULL, "InterfacesAdded")) {
		call_for_claims(watch);
	} else if (sd_bus_message_is_signal(message, NULL, "InterfacesRemoved") ||
		   sd_bus_message_is_signal(message, NULL, "PropertiesChanged")) {
		watch->is_stale = true;
	}
}

bool watch_advance(struct watch *watch)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *message = NULL;
	sd_bus *bus = watch->link->bus;
	int r = bus ? sd_bus_process(bus, &message) : 0;

	if (r < 0) {
		lose_bus(watch, r);
	} else if (message) {
		take_signal(watch, message);
	} else if (r) {
		return true;
	} else if (bus && watch->is_stale && !watch->looking) {
		start_look(watch);
	} else if (watch->sequence->has_failed && !watch->cause && !watch->looking) {
		lose_daemon(watch, "failed",
			    "pubscand does not give its backlog; is it an older one?");
	} else if (watch->is_leaving && !watch->leave_ticks && !watch->cause && !watch->looking &&
		   sequence_is_current(watch->sequence)) {
		watch->is_leaving = false;
		watch->has_left = true;
	} else if (link_take_tick(watch->link)) {
		tick(watch);
	} else {
		return false;
	}
	return true;
}

void watch_claim(struct watch *watch)
{
	watch->is_leaving = watch->has_left = false;
	call_for_claims(watch);
}

void watch_release(struct watch *watch, unsigned int seconds)
{
	roster_release(watch->roster, seconds);
	/* The first tick may come at once. */
	watch->leave_ticks = seconds * TICKS_PER_S + !!seconds;
	watch->is_leaving = watch->is_stale = true;
}

void watch_stop(struct watch *watch)
{
	link_cancel(&watch->looking);
	link_cancel(&watch->ping);
	sequence_drop(watch->sequence);
}
