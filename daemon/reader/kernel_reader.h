/* SPDX-License-Identifier: MIT */
/* The reader that takes whole scans from the module. */
#ifndef DAEMON_READER_KERNEL_READER_H
#define DAEMON_READER_KERNEL_READER_H

#include "reader.h"

/* Whether the module is there for this transport. */
bool kernel_is_usable(unsigned int transport);

/*
 * Attaches the open device to a new queue in the module, and returns that. -EAGAIN for a port with
 * input waiting, which attaching would discard.
 */
int kernel_attach(int device, unsigned int transport, const struct pubscan_framing *framing,
		  bool mute);

/* Exchanges c_iflag and c_lflag with those of a port that no one has open. */
int kernel_swap_modes(const char *port, struct termios *modes);

int kernel_reader_new(struct reader **reader, sd_event *loop, struct reader_fds fds,
		      struct reader_client client);

#endif
