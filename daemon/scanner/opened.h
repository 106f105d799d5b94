/* SPDX-License-Identifier: MIT */
/* A scanner's open descriptors and its reader, here and in systemd's store. */
#ifndef DAEMON_SCANNER_OPENED_H
#define DAEMON_SCANNER_OPENED_H

#include "daemon/reader/reader.h"

/* What it takes to open a scanner. All of it is borrowed for the length of a call. */
struct opening {
	sd_event *loop;
	const char *id;
	const struct device *device;
	const struct scanner_settings *settings;
	bool mute;
	struct reader_client client;
};

/* Starts zeroed. */
struct opened {
	/* NULL while the scanner is closed. */
	struct reader *reader;
	/* The module was offered this device. If it has no queue, the module refused. */
	bool module_tried;
	/* How a serial port was found, in memory that systemd keeps. */
	struct port_state *port;
};

int opened_open(struct opened *opened, const struct opening *opening);

/* Goes on with the last daemon's descriptors, and closes them if that fails. */
int opened_adopt(struct opened *opened, const struct opening *opening, struct reader_fds fds);

/* Whether it is read without the module, though the module could take it. */
bool opened_awaits_module(const struct opened *opened, const struct device *device);

/* Replaces a serial port's drained reader without closing the port. On failure it is closed. */
int opened_replace_reader(struct opened *opened, const struct opening *opening);

/* Drain the reader first. With @handing_over, systemd's copies go on capturing. */
void opened_close(struct opened *opened, const struct opening *opening, bool handing_over);

#endif
