// SPDX-License-Identifier: MIT
#include "publish.h"

#include <errno.h>
#include <string.h>

#include "daemon/backlog/entry_event.h"
#include "host/event/field.h"

/* Sooner after a code than a person could scan something else. */
#define LATE_ADDON_NS (700 * PUBSCAN_NS_PER_MS)

/* For `pubscan doctor`, which cannot see claimed scans. */
static void count_periodical(struct known_scanner *known, const struct pubscan_event *event)
{
	if (strcmp(pubscan_event_string(event, "kind"), "serial") != 0)
		return;
	known_count(known, COUNTER_PERIODICALS, 1);
	known_count(known, COUNTER_NO_ADDON, !pubscan_event_string(event, "addon"));
	known_count(known, COUNTER_UNLISTED, field_is_unlisted(event));
}

static void count_addon(struct known_scanner *known, const struct pubscan_record *record,
			const u8 *raw)
{
	bool apart = record->flags & (PUBSCAN_RECORD_JOINED | PUBSCAN_RECORD_REREAD);

	if (*record->addon)
		known_count(known, apart ? COUNTER_ADDONS_APART : COUNTER_ADDONS_GLUED, 1);
	else if (record->time_ns < known->bare_code_ns + LATE_ADDON_NS &&
		 pubscan_symbol_is_addon(raw, record->raw_len))
		known_count(known, COUNTER_ADDONS_LATE, 1);
	known->bare_code_ns = *record->code && !*record->addon ? record->time_ns : 0;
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

/* A scanner may have gone while its scan was held, and that is still typed. */
static void retype_if_wanted(struct publisher *publisher, struct known_scanner *known)
{
	const struct settings *all = publisher->config->settings;
	struct scanner *scanner = scanner_find(publisher->scanners, known);
	const struct scanner_settings *settings =
		scanner ? &scanner->settings : settings_for_id(all, known->id);

	if (settings->keyboard != KEYBOARD_RETYPE ||
	    (retype_prepare(publisher->retype, publisher->scanners->loop, all->desktop_layout) &&
	     retype_scan(*publisher->retype,
			 settings_template(settings, field_text(publisher->event, "kind")),
			 publisher->event) >= 0))
		return;
	known_count(known, COUNTER_NOT_RETYPED, 1);
	if (scanner)
		scanner_beep(scanner, PUBSCAN_TRIGGER_ERROR_BEEP);
}

/* False if no signal went. Otherwise publisher->event is the scan's. */
static bool send_scan(struct publisher *publisher, const char *path,
		      const struct backlog_entry *entry, const struct pubscan_record *record,
		      const u8 *raw)
{
	const struct claim *claim = claims_find(publisher->claims, entry->scanner);
	int r;

	/* A scan whose claimant has gone waits in the backlog, and no other claimant gets it. */
	if (entry->claim_uid == NOT_CLAIMED)
		claim = NULL;
	else if (!claim || !claim->track || claim->terms.uid != entry->claim_uid ||
		 strcmp(claim->terms.purpose, entry->purpose) != 0)
		return false;

	r = entry_to_event(publisher->config->options, entry, record, raw, publisher->event);
	if (r >= 0)
		r = outbox_send(publisher->outbox, path, claim ? claim->terms.name : NULL,
				publisher->event, entry->seq);
	if (r == -ENOTCONN || r == -ECONNRESET || r == -EPIPE) {
		log_error("the bus has gone");
		_exit(EXIT_FAILURE);
	}
	if (r < 0)
		log_bug(r, "publish a scan");
	return r >= 0;
}

static void deliver(struct publisher *publisher, struct known_scanner *known,
		    const struct backlog_entry *entry, const struct pubscan_record *record,
		    const u8 *raw)
{
	bool claimed = entry->claim_uid != NOT_CLAIMED;

	if (!send_scan(publisher, known->path, entry, record, raw))
		return;
	if (!claimed)
		retype_if_wanted(publisher, known);
	if (entry->seq <= publisher->inherited_seq)
		return;
	count_periodical(known, publisher->event);
	if (publisher->config->settings->infer_periodicity)
		rhythms_learn(publisher->rhythms, publisher->config->options, publisher->event,
			      claimed);
}

static void publish_record(struct publisher *publisher, struct scanner *scanner,
			   const struct claim *claim, const struct pubscan_record *record,
			   const u8 *raw)
{
	struct known_scanner *known = scanner->known;
	const struct backlog_entry *repeat = backlog_find_repeat(publisher->backlog, record);
	struct backlog_entry entry = {
		.claim_uid = claim ? claim->terms.uid : NOT_CLAIMED,
		.conversion = scanner->settings.conversion,
		.flags = (time_t)(record->time_ns / NS_PER_S) < publisher->config->earliest ?
				 ENTRY_CLOCK_UNSET :
				 0,
	};

	if (known->disabled) {
		known_count(known, COUNTER_DISABLED, 1);
		return;
	}
	memcpy(entry.scanner, known->id, sizeof(entry.scanner));
	if (claim)
		memcpy(entry.purpose, claim->terms.purpose, sizeof(entry.purpose));
	if (repeat)
		entry = *repeat;
	else
		store_scan(publisher->backlog, &entry, record, raw);
	forgetting_expect(publisher->forgetting, record->time_ns);
	count_addon(known, record, raw);
	if (!publisher->holding)
		deliver(publisher, known, &entry, record, raw);
	/* It may have been sent, and yet not typed. */
	else if (entry.seq <= publisher->sent_seq)
		publisher->sent_seq = entry.seq - 1;
}

void publish_scan(struct publisher *publisher, struct scanner *scanner,
		  const struct pubscan_record *record, const u8 *raw)
{
	struct pubscan_record dated = *record;
	time_t seconds = config_time(publisher->config, (time_t)(record->time_ns / NS_PER_S));

	dated.time_ns = seconds * NS_PER_S + record->time_ns % NS_PER_S;
	publish_record(publisher, scanner,
		       claims_find_owner(publisher->claims, scanner->known->id, record->time_ns),
		       &dated, raw);
}

void publish_hold(struct publisher *publisher)
{
	publisher->holding = true;
	publisher->sent_seq = *publisher->outbox->confirmed_seq;
	publisher->inherited_seq = backlog_last_seq(publisher->backlog);
}

static int deliver_held(void *data, const struct backlog_entry *entry,
			const struct pubscan_record *record)
{
	struct publisher *publisher = data;
	struct known_scanner *known = known_get(&publisher->scanners->known, entry->scanner);

	if (known)
		deliver(publisher, known, entry, record, record->raw);
	return 0;
}

void publish_held(struct publisher *publisher)
{
	publisher->holding = false;
	if (publisher->sent_seq < backlog_last_seq(publisher->backlog))
		backlog_read(publisher->backlog, publisher->sent_seq, deliver_held, publisher);
}
