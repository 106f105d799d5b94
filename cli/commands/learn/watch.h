/* SPDX-License-Identifier: MIT */
/* Listening to the seat's keyboards, to HID POS devices and to serial ports, all at once. */
#ifndef CLI_COMMANDS_LEARN_WATCH_H
#define CLI_COMMANDS_LEARN_WATCH_H

#include "host/device/port.h"
#include "burst.h"

struct watch;

/* Takes up the devices that can be opened, but no serial port. NULL without memory. */
struct watch *watch_open(void);
void watch_close(struct watch *watch);
DEFINE_CLEANUP(struct watch *, watch_close)

int watch_add_port(struct watch *watch, const char *path, const struct line_settings *line);

size_t watch_count(const struct watch *watch);
const struct device *watch_device(const struct watch *watch, size_t index);

/* Whether permission for a device was refused. */
bool watch_was_denied(const struct watch *watch);

/*
 * Hands each burst to @judge and wipes it, until that returns true. -ETIMEDOUT after @seconds,
 * and -EINTR once the descriptor @stop is readable.
 */
typedef bool (*watch_judge_fn)(void *data, const struct device *device, const struct burst *burst);
int watch_run(struct watch *watch, unsigned int seconds, int stop, watch_judge_fn judge,
	      void *data);

#endif
