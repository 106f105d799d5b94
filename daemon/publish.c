// SPDX-License-Identifier: MIT
#include "publish.h"

#include <errno.h>
#include <string.h>

#include "host/event/field.h"
#include "host/settings/framing.h"
#include "retype.h"

#define BUS_STALL_US 5000000
#define UNCONFIRMED_MAX (16 * 1024 * 1024ULL)

static int add_time(struct pubscan_event *event, u64 time_ns)
{
	time_t seconds = (time_t)(time_ns / NS_PER_S);
	char text[64];
	struct tm tm;
	size_t len;

	if (!localtime_r(&seconds, &tm))
		return -EOVERFLOW;
	len = strftime(text, sizeof(text), "%Y-%m-%dT%H:%M:%S", &tm);
	snprintf(text + len, sizeof(text) - len, ".%03llu%c%02ld:%02ld",
		 time_ns % NS_PER_S / PUBSCAN_NS_PER_MS, tm.tm_gmtoff < 0 ? '-' : '+',
		 labs(tm.tm_gmtoff) / 3600, labs(tm.tm_gmtoff) / 60 % 60);
	return pubscan_event_add_string(event, "time", text);
}

int publish_interpret(struct daemon *daemon, const struct backlog_entry *entry,
		      const struct pubscan_record *record, const u8 *raw)
{
	struct pubscan_event *event = daemon->event;

	TRY(options_set_local_day(daemon->options, (time_t)(record->time_ns / NS_PER_S)));
	TRY(framing_decode(daemon->options, record, raw, entry->conversion, event));
	TRY(pubscan_event_add_string(event, "scanner", entry->scanner));
	TRY(pubscan_event_add_integer(event, "seq", (int64_t)entry->seq));
	TRY(add_time(event, record->time_ns));
	if (!record->lost)
		return 0;
	TRY(pubscan_event_add_integer(event, "lost", record->lost));
	return pubscan_event_warn(event, "scans-lost");
}

/*
 * dbus-daemon charges the signals that a client leaves unread to their sender, and at 127 MiB stops
 * reading from it. Long before, we start to ask whether each was taken. Only a new connection
 * clears that debt, and a restart loses nothing: the scan is not acknowledged yet.
 */
static int confirm(sd_bus *bus, size_t size)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *ping = NULL;
	static u64 sent;
	uint64_t queued;
	int r;

	sent += size;
	TRY(sd_bus_get_n_queued_write(bus, &queued));
	if (!queued && sent < UNCONFIRMED_MAX)
		return 0;
	TRY(sd_bus_message_new_method_call(bus, &ping, "org.freedesktop.DBus", "/",
					   "org.freedesktop.DBus", "GetId"));
	r = sd_bus_call(bus, ping, BUS_STALL_US, NULL, NULL);
	if (r == -ETIMEDOUT) {
		log_error("client's fault: the bus takes no more signals, as someone never reads; "
			  "restarting");
		_exit(EXIT_FAILURE);
	}
	return r;
}

static int emit(struct scanner *scanner, const char *destination)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *message = NULL;
	sd_bus *bus = scanner->daemon->bus;
	size_t size;

	TRY(sd_bus_message_new_signal(bus, &message, scanner->path, BUS_SCANNER, "Scanned"));
	if (destination)
		TRY(sd_bus_message_set_destination(message, destination));
	size = TRY(bus_append_event(message, scanner->daemon->event));
	TRY(sd_bus_send(bus, message, NULL));
	return confirm(bus, size);
}

/* For `pubscan doctor`, which cannot see claimed scans. */
static void count_serial(struct ledger *ledger, const struct pubscan_event *event)
{
	if (strcmp(pubscan_event_string(event, "kind"), "serial") != 0)
		return;
	ledger_count(ledger, COUNTER_SERIALS, 1);
	ledger_count(ledger, COUNTER_NO_ADDON, !pubscan_event_string(event, "addon"));
	ledger_count(ledger, COUNTER_UNLISTED, field_is_unlisted(event));
}

static void store(struct scanner *scanner, struct backlog_entry *entry,
		  const struct pubscan_record *record, const u8 *raw)
{
	static u64 failures;
	const struct ledger *ledger = scanner->ledger;
	int r;

	*entry = (struct backlog_entry){
		.claim_uid = ledger->claimant ? ledger->claim_uid : NOT_CLAIMED,
		.conversion = scanner->settings.conversion,
	};
	memcpy(entry->scanner, ledger->id, sizeof(entry->scanner));
	r = backlog_append(scanner->daemon->backlog, entry, record, raw);
	if (r < 0 && log_is_due(failures, failures + 1))
		log_warning("cannot keep a scan in the backlog: %s", strerror(-r));
	failures += r < 0;
}

void publish_scan(struct scanner *scanner, const struct pubscan_record *record, const u8 *raw)
{
	struct daemon *daemon = scanner->daemon;
	struct ledger *ledger = scanner->ledger;
	const struct backlog_entry *repeat = backlog_find_repeat(daemon->backlog, record);
	struct backlog_entry entry;
	int r;

	if (ledger->disabled) {
		ledger_count(ledger, COUNTER_DISABLED, 1);
		return;
	}
	if (repeat)
		entry = *repeat;
	else
		store(scanner, &entry, record, raw);
	/* Its claimant has gone since; it waits in the backlog for that user's next claim. */
	if (entry.claim_uid != NOT_CLAIMED && !ledger->claimant)
		return;

	r = publish_interpret(daemon, &entry, record, raw);
	if (r >= 0)
		r = emit(scanner, ledger->claimant);
	if (r == -ENOTCONN || r == -ECONNRESET || r == -EPIPE) {
		/* Returning would acknowledge a scan that no one got. */
		log_error("the bus has gone");
		_exit(EXIT_FAILURE);
	}
	if (r < 0) {
		log_bug(r, "publish a scan");
		return;
	}
	count_serial(ledger, daemon->event);
	if (scanner->settings.keyboard == KEYBOARD_RETYPE && !ledger->claimant &&
	    retype_scan(daemon, scanner->settings.template, daemon->event) < 0) {
		ledger_count(ledger, COUNTER_NOT_RETYPED, 1);
		scanner_beep(scanner, PUBSCAN_TRIGGER_ERROR_BEEP);
	}
}
