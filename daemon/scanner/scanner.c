// SPDX-License-Identifier: MIT
#include "scanner.h"

#include <errno.h>
#include <string.h>

#include "daemon/reader/fallback_reader.h"
#include "host/device/port.h"
#include "host/settings/framing.h"

#define RETRY_US 1000000
#define RETRY_ACCURACY_US 100000

#define TELL_LISTENER(scanner, what, ...) \
	((scanner)->set->listener.what((scanner)->set->listener.data, ##__VA_ARGS__))

static bool is_serial_port(const struct scanner *scanner)
{
	return scanner->device.transport == PUBSCAN_TRANSPORT_SERIAL;
}

/* A till may be reading a serial port that only the hwdb names. */
static bool should_read(const struct scanner *scanner)
{
	return !is_serial_port(scanner) || scanner->named || scanner->known->claimed;
}

static bool should_mute(struct scanner *scanner)
{
	bool retyped =
		scanner->settings.keyboard == KEYBOARD_RETYPE && TELL_LISTENER(scanner, can_retype);

	return retyped || scanner->settings.keyboard == KEYBOARD_OFF || scanner->known->claimed ||
	       scanner->known->disabled;
}

void scanner_status(struct scanner *scanner, bool probe, struct pubscan_status *status)
{
	*status = (struct pubscan_status){ 0 };
	if (!scanner->opened.reader)
		return;
	scanner->opened.reader->ops->status(scanner->opened.reader, probe, status);
	known_add_reader_counts(scanner->known, &scanner->counted, &status->counters);
}

void scanner_drain(struct scanner *scanner)
{
	if (scanner->opened.reader)
		scanner->opened.reader->ops->drain(scanner->opened.reader, false);
}

static void prevent_read(struct scanner *scanner, bool prevent)
{
	/* A scanner without the bit is disabled all the same: its scans are not published. */
	if (scanner->read_prevented != prevent &&
	    scanner->opened.reader->ops->trigger(scanner->opened.reader,
						 prevent ? PUBSCAN_TRIGGER_PREVENT_READ : 0) >= 0)
		scanner->read_prevented = prevent;
}

int scanner_beep(struct scanner *scanner, u32 beep)
{
	if (!scanner->opened.reader)
		return scanner->device.transport == PUBSCAN_TRANSPORT_HIDPOS ? -ENODEV :
									       -EOPNOTSUPP;
	return scanner->opened.reader->ops->trigger(
		scanner->opened.reader,
		beep | (scanner->read_prevented ? PUBSCAN_TRIGGER_PREVENT_READ : 0));
}

static void on_scanned(void *data, const struct pubscan_record *record, const u8 *raw);
static void on_dropped(void *data);
static void on_hung_up(void *data);

static struct opening describe_opening(struct scanner *scanner, bool mute)
{
	return (struct opening){
		.loop = scanner->set->loop,
		.id = scanner->known->id,
		.device = &scanner->device,
		.settings = &scanner->settings,
		.mute = mute,
		.client = { on_scanned, on_dropped, on_hung_up, scanner },
	};
}

/* Takes the last scans and counts from a reader that is about to be freed. */
static void finish_reader(struct scanner *scanner, bool handing_over)
{
	scanner->opened.reader->ops->drain(scanner->opened.reader, !handing_over);
	scanner_status(scanner, false, &(struct pubscan_status){ 0 });
	prevent_read(scanner, false);
	scanner->counted = (struct pubscan_counters){ 0 };
	scanner->read_prevented = false;
}

static void stop_reading(struct scanner *scanner, bool handing_over)
{
	struct opening opening = describe_opening(scanner, false);

	if (!scanner->opened.reader)
		return;
	finish_reader(scanner, handing_over);
	opened_close(&scanner->opened, &opening, handing_over);
}

static void retry_soon(struct scanner *scanner)
{
	sd_event_source_set_time_relative(scanner->retry, RETRY_US);
	sd_event_source_set_enabled(scanner->retry, SD_EVENT_ONESHOT);
}

static void note_failure(struct scanner *scanner, int error)
{
	if (error != scanner->error && error != -ENODEV)
		log_warning("%s: cannot read %s: %s", scanner->known->id, scanner->device.node,
			    port_strerror(error));
	scanner->error = error;
	/* New permissions come with an event from udev. */
	if (error != -EACCES || !*scanner->device.syspath)
		retry_soon(scanner);
}

static void on_scanned(void *data, const struct pubscan_record *record, const u8 *raw)
{
	struct scanner *scanner = data;

	TELL_LISTENER(scanner, scanned, scanner, record, raw);
}

static void on_dropped(void *data)
{
	scanner_status(data, false, &(struct pubscan_status){ 0 });
}

static void on_hung_up(void *data)
{
	struct scanner *scanner = data;

	if (!*scanner->device.syspath) {
		TELL_LISTENER(scanner, port_hung_up, scanner);
		return;
	}
	/* udev will say so if it was unplugged. A port can also hang up and stay. */
	stop_reading(scanner, false);
	note_failure(scanner, -ENODEV);
	TELL_LISTENER(scanner, changed, scanner);
}

static int start_reading(struct scanner *scanner)
{
	struct opening opening = describe_opening(scanner, should_mute(scanner));

	TRY(opened_open(&scanner->opened, &opening));
	if (scanner->opened.port)
		known_count(scanner->known, COUNTER_FRAGMENTS, scanner->opened.port->input_lost);
	return 0;
}

/* The module was loaded after the scanner was opened, or a port was sending just then. */
static int change_over_to_module(struct scanner *scanner)
{
	struct opening opening = describe_opening(scanner, false);

	if (!fallback_reader_end_between_scans(scanner->opened.reader))
		return 0;
	if (!is_serial_port(scanner)) {
		stop_reading(scanner, false);
		return start_reading(scanner);
	}
	finish_reader(scanner, false);
	return opened_replace_reader(&scanner->opened, &opening);
}

void scanner_update(struct scanner *scanner)
{
	int r = 0;

	if (!should_read(scanner))
		stop_reading(scanner, false);
	else if (!scanner->opened.reader)
		r = start_reading(scanner);
	else if (opened_awaits_module(&scanner->opened, &scanner->device))
		r = change_over_to_module(scanner);
	if (opened_awaits_module(&scanner->opened, &scanner->device))
		retry_soon(scanner);
	if (r < 0)
		note_failure(scanner, r);
	else
		scanner->error = 0;
	if (scanner->opened.reader) {
		scanner->opened.reader->ops->set_mute(scanner->opened.reader, should_mute(scanner));
		prevent_read(scanner, scanner->known->disabled);
	}
	TELL_LISTENER(scanner, changed, scanner);
}

static int on_retry(sd_event_source *source, uint64_t usec, void *data)
{
	(void)source, (void)usec;
	scanner_update(data);
	return 0;
}

static int apply_settings(struct scanner *scanner)
{
	struct pubscan_framing framing;

	TRY(framing_build(&scanner->settings, scanner->device.transport, &framing));
	TRY(scanner->opened.reader->ops->set_framing(scanner->opened.reader, &framing));
	return is_serial_port(scanner) ?
		       port_configure(scanner->opened.reader->fds.device, &scanner->settings.line) :
		       0;
}

void scanner_configure(struct scanner *scanner, const struct scanner_settings *settings, bool named)
{
	int r;

	scanner->settings = *settings;
	scanner->named = named;
	r = scanner->opened.reader ? apply_settings(scanner) : 0;
	if (r < 0)
		log_warning("%s: cannot apply its settings: %s", scanner->known->id, strerror(-r));
	scanner_update(scanner);
}

void scanner_adopt(struct scanner *scanner, struct reader_fds fds)
{
	struct opening opening = describe_opening(scanner, false);

	if (opened_adopt(&scanner->opened, &opening, fds) < 0)
		return;
	/* The last daemon may have left it disabled. */
	scanner->read_prevented = true;
	prevent_read(scanner, false);
	scanner->read_prevented = false;
	scanner_drain(scanner);
}

const char *scanner_state(struct scanner *scanner)
{
	struct pubscan_status status;

	scanner_status(scanner, true, &status);
	if (scanner->opened.reader)
		return status.state & PUBSCAN_STATE_FOREIGN_GRAB ? "grabbed" : "reading";
	if (!scanner->error)
		return "unclaimed";
	if (scanner->error == -EBUSY)
		return "busy";
	return scanner->error == -EACCES || scanner->error == -EPERM ? "denied" : "failed";
}

static void scanner_free(struct scanner *scanner)
{
	sd_event_source_disable_unref(scanner->retry);
	free(scanner);
}

struct scanner *scanner_find(const struct scanner_set *set, const struct known_scanner *known)
{
	struct scanner *scanner;

	LIST_FOREACH(scanner, &set->plugged_in, link)
		if (scanner->known == known)
			return scanner;
	return NULL;
}

struct scanner *scanner_new(struct scanner_set *set, const char *id, const struct device *device,
			    const struct scanner_settings *settings, bool named)
{
	struct scanner *scanner = malloc(sizeof(*scanner));

	if (!scanner)
		return NULL;
	*scanner = (struct scanner){
		.set = set,
		.known = known_get(&set->known, id),
		.device = *device,
		.settings = *settings,
		.named = named,
	};
	if (!scanner->known ||
	    sd_event_add_time(set->loop, &scanner->retry, CLOCK_MONOTONIC, UINT64_MAX,
			      RETRY_ACCURACY_US, on_retry, scanner) < 0) {
		scanner_free(scanner);
		return NULL;
	}
	scanner->known->plugged_in = true;
	LIST_INSERT_HEAD(&set->plugged_in, scanner, link);
	return scanner;
}

static void unlist_and_free(struct scanner *scanner, bool gone)
{
	TELL_LISTENER(scanner, removed, scanner, gone);
	scanner->known->plugged_in = false;
	LIST_REMOVE(scanner, link);
	scanner_free(scanner);
}

void scanner_remove(struct scanner *scanner)
{
	stop_reading(scanner, false);
	log_info("%s: gone", scanner->known->id);
	unlist_and_free(scanner, true);
}

void scanner_leave(struct scanner *scanner, bool handing_over)
{
	stop_reading(scanner, handing_over);
	unlist_and_free(scanner, false);
}
