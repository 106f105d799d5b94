/* SPDX-License-Identifier: MIT */
/* What only a keyboard itself can tell, asked through libevdev. */
#ifndef HOST_DEVICE_INPUT_NODE_H
#define HOST_DEVICE_INPUT_NODE_H

#include <libevdev/libevdev.h>

#include "device.h"

DEFINE_CLEANUP(struct libevdev *, libevdev_free)

struct input_facts {
	/* Printable ASCII, and never empty. */
	char name[DEVICE_TEXT_MAX];
	/* As in its ids, beside the vendor and the product. */
	unsigned int version;
	/* Another program has grabbed it, so it seems to send nothing. */
	bool grabbed;
};

/* Opens the node just for this. -ENOTTY for a device that is no keyboard. */
int input_node_ask(const struct device *device, struct input_facts *facts);

#endif
