/* SPDX-License-Identifier: MIT */
/* A keyboard's lines in version 1.3 of evemu's format. */
#ifndef CLI_RECORDING_EVEMU_H
#define CLI_RECORDING_EVEMU_H

#include "host/device/input_node.h"

/* All that evemu-device needs to make the device again, and its locks and switches as they are. */
void evemu_put_description(FILE *out, const struct libevdev *evdev, const char *name);

/* The rest of an E: line after its time, with the event's names in a comment. */
void evemu_put_event(FILE *out, const struct input_event *event);

#endif
