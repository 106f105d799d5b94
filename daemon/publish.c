// SPDX-License-Identifier: MIT
#include "publish.h"

#include <errno.h>
#include <string.h>

#include "daemon/backlog/entry_event.h"
#include "host/event/field.h"

/* For `pubscan doctor`, which cannot see claimed scans. */
static void count_periodical(struct known_scanner *known, const struct pubscan_event *event)
{
	if (strcmp(pubscan_event_string(event, "kind"), "serial") != 0)
		return;
	known_count(known, COUNTER_PERIODICALS, 1);
	known_count(known, COUNTER_NO_ADDON, !pubscan_event_string(event, "addon"));
	known_count(known, COUNTER_UNLISTED, field_is_unlisted(event));
}

static void store_scan(struct backlog *backlog, struct backlog_entry *entry,
		       const struct pubscan_record *record, const u8 *raw)
{
	static u64 failures;
	int r = backlog_append(backlog, entry, record, raw);

	if (r < 0 && log_is_due(failures, failures + 1))
		log_warning("cannot keep a scan in the backlog: %s", strerror(-r));
	failures += r < 0;
}

static void retype_or_beep(struct publisher *publisher, struct scanner *scanner)
{
	if (retype_prepare(publisher->retype, scanner->set->loop,
			   publisher->config->settings->desktop_layout) &&
	    retype_scan(*publisher->retype, scanner->settings.template, publisher->event) >= 0)
		return;
	known_count(scanner->known, COUNTER_NOT_RETYPED, 1);
	scanner_beep(scanner, PUBSCAN_TRIGGER_ERROR_BEEP);
}

void publish_scan(struct publisher *publisher, struct scanner *scanner,
		  const struct pubscan_record *record, const u8 *raw)
{
	struct known_scanner *known = scanner->known;
	const struct claim *claim = claims_find(publisher->objects->claims, known->id);
	const struct backlog_entry *repeat = backlog_find_repeat(publisher->backlog, record);
	struct backlog_entry entry = {
		.claim_uid = claim ? claim->uid : NOT_CLAIMED,
		.conversion = scanner->settings.conversion,
		.flags = (time_t)(record->time_ns / NS_PER_S) < publisher->config->earliest ?
				 ENTRY_CLOCK_UNSET :
				 0,
	};
	int r;

	if (known->disabled) {
		known_count(known, COUNTER_DISABLED, 1);
		return;
	}
	memcpy(entry.scanner, known->id, sizeof(entry.scanner));
	if (claim)
		memcpy(entry.purpose, claim->purpose, sizeof(entry.purpose));
	if (repeat)
		entry = *repeat;
	else
		store_scan(publisher->backlog, &entry, record, raw);
	/* A scan whose claimant has gone waits in the backlog, and no other claimant gets it. */
	if (entry.claim_uid == NOT_CLAIMED)
		claim = NULL;
	else if (!claim || !claim->track || claim->uid != entry.claim_uid ||
		 strcmp(claim->purpose, entry.purpose) != 0)
		return;

	r = entry_to_event(publisher->config->options, &entry, record, raw, publisher->event);
	if (r >= 0)
		r = scanner_object_scanned(publisher->objects, scanner, claim ? claim->name : NULL,
					   publisher->event);
	if (r == -ENOTCONN || r == -ECONNRESET || r == -EPIPE) {
		/* Returning would acknowledge a scan that no one got. */
		log_error("the bus has gone");
		_exit(EXIT_FAILURE);
	}
	if (r < 0) {
		log_bug(r, "publish a scan");
		return;
	}
	count_periodical(known, publisher->event);
	if (scanner->settings.keyboard == KEYBOARD_RETYPE && !claim)
		retype_or_beep(publisher, scanner);
}
