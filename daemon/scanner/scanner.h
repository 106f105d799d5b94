/* SPDX-License-Identifier: MIT */
/* A scanner that is plugged in: opening it, keeping it in step with its settings, closing it. */
#ifndef DAEMON_SCANNER_SCANNER_H
#define DAEMON_SCANNER_SCANNER_H

#include "known_scanner.h"
#include "opened.h"

struct scanner;

/* How scanners report upwards. Each function gets @data. */
struct scanner_listener {
	/* When this returns, the module forgets the scan. */
	void (*scanned)(void *data, struct scanner *scanner, const struct pubscan_record *record,
			const u8 *raw);
	/* It is new, or its reader, error, claim or `disabled` may have changed. */
	void (*changed)(void *data, struct scanner *scanner);
	/* It is about to be freed: because it has @gone, or else because the daemon is stopping. */
	void (*removed)(void *data, struct scanner *scanner, bool gone);
	/* A port that udev does not know has hung up. The listener has to remove the scanner. */
	void (*port_hung_up)(void *data, struct scanner *scanner);
	/* Whether `keyboard = retype` can work. If not, the scanner goes on typing for itself. */
	bool (*can_retype)(void *data);
	void *data;
};

/* All scanners. Starts zeroed, but for @loop and @listener. */
struct scanner_set {
	sd_event *loop;
	struct scanner_listener listener;
	LIST_HEAD(, scanner) plugged_in;
	struct known_scanners known;
};

struct scanner {
	LIST_ENTRY(scanner) link;
	struct scanner_set *set;
	struct known_scanner *known;
	struct device device;
	struct scanner_settings settings;
	/* The settings or the command line name it, not just the hwdb. */
	bool named;

	struct opened opened;
	/* If it is not being read because of a failure, its errno. */
	int error;
	sd_event_source *retry;
	/* The reader's counters, as far as they are added to those of `known`. */
	struct pubscan_counters counted;
	/* It was last told not to read. */
	bool read_prevented;
};

/* The scanner that is plugged in under that id, or NULL. */
struct scanner *scanner_find(const struct scanner_set *set, const struct known_scanner *known);

/* It is neither opened nor reported until scanner_update(). */
struct scanner *scanner_new(struct scanner_set *set, const char *id, const struct device *device,
			    const struct scanner_settings *settings, bool named);

/* Goes on with the last daemon's descriptors, which it now owns. */
void scanner_adopt(struct scanner *scanner, struct reader_fds fds);

void scanner_configure(struct scanner *scanner, const struct scanner_settings *settings,
		       bool named);

/* Opens, closes, mutes or disables it as its settings and its claim now ask. */
void scanner_update(struct scanner *scanner);

/* Reports the scans that are waiting. */
void scanner_drain(struct scanner *scanner);

/* Also brings its counts up to date. @status is all zero if the scanner is not being read. */
void scanner_status(struct scanner *scanner, bool probe, struct pubscan_status *status);

/* "reading", "grabbed", "unclaimed", "busy", "denied" or "failed". */
const char *scanner_state(struct scanner *scanner);

/* @beep is a PUBSCAN_TRIGGER_* bit. */
int scanner_beep(struct scanner *scanner, u32 beep);

/* Reports what is waiting, ends capture and frees the scanner. */
void scanner_remove(struct scanner *scanner);

/* The same for a daemon that is ending. With @handing_over, capture goes on for the next one. */
void scanner_leave(struct scanner *scanner, bool handing_over);

#endif
