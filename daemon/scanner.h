/* SPDX-License-Identifier: MIT */
/* A scanner that is plugged in: opening it, keeping it in step with its settings, closing it. */
#ifndef DAEMON_SCANNER_H
#define DAEMON_SCANNER_H

#include "ledger.h"
#include "reader.h"

struct scanner {
	LIST_ENTRY(scanner) link;
	struct daemon *daemon;
	struct ledger *ledger;
	char *path;
	struct device device;
	struct scanner_settings settings;
	/* The settings or the command line name it, not just the hwdb. */
	bool named;

	/* NULL while it is not being read; then error may say why. */
	struct reader *reader;
	int error;
	/* The module was there when it was opened. */
	bool module_tried;
	sd_event_source *retry;
	struct pubscan_counters counted;
	/* What the scanner was last told. */
	bool read_prevented;
	/* What clients were last told, if they know of it yet. */
	bool announced;
	struct announcement {
		const void *backend;
		int error;
		bool claimed, disabled;
	} last;
};

/* It is neither opened nor announced until scanner_update(). */
struct scanner *scanner_new(struct daemon *daemon, const char *id, const struct device *device,
			    const struct scanner_settings *settings, bool named);

/* Goes on with the last daemon's descriptors, which it now owns. */
void scanner_adopt(struct scanner *scanner, struct reader_fds fds);

void scanner_configure(struct scanner *scanner, const struct scanner_settings *settings,
		       bool named);

/* Opens, closes, mutes or disables it as its settings and its claim now ask. */
void scanner_update(struct scanner *scanner);

/* Publishes the scans that are waiting. */
void scanner_drain(struct scanner *scanner);

/* Brings the ledger up to date. All zero if the scanner is not being read. */
void scanner_status(struct scanner *scanner, bool probe, struct pubscan_status *status);

/* The State property. */
const char *scanner_state(struct scanner *scanner);

/* @beep is a PUBSCAN_TRIGGER_* bit. */
int scanner_beep(struct scanner *scanner, u32 beep);

/* Publishes what is waiting, ends capture and frees the scanner. */
void scanner_remove(struct scanner *scanner);

/* The same, but what systemd holds goes on capturing for the next daemon. */
void scanner_leave(struct scanner *scanner);

#endif
