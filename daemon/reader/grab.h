/* SPDX-License-Identifier: MIT */
/*
 * The evdev grab that mutes a keyboard-mode scanner without the module. Letting go of one sleeps,
 * so the capturing thread has no part in this.
 */
#ifndef DAEMON_READER_GRAB_H
#define DAEMON_READER_GRAB_H

#include "host/device/device.h"
#include "capture.h"

/* The kernel tells whose a grab is only by ending it, so this is kept for the next daemon. */
enum grab_state {
	GRAB_UNKNOWN,
	GRAB_HELD,
	GRAB_NOT_HELD,
};

struct grab {
	struct capture *capture;
	/* The device opened a second time, to ask for the keys' state. No one reads it. */
	int state_fd;
	/* An enum grab_state. */
	_Atomic u32 *state;
	bool wanted, foreign;
};

/* A grab that the last daemon left is kept, and wanted. @capture need not have started. */
int grab_open(struct grab *grab, struct capture *capture, const struct device *device,
	      _Atomic u32 *state);
void grab_close(struct grab *grab);

bool grab_is_held(const struct grab *grab);

/* Takes or drops the grab if this is a moment for it. False if that has to be tried again. */
bool grab_settle(struct grab *grab);

/* Finds out whether someone else holds a grab, by trying one. */
void grab_probe(struct grab *grab);

#endif
