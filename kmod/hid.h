/* SPDX-License-Identifier: GPL-2.0-only */
/* The front end for HID POS scanners: a HID driver. */
#ifndef PUBSCAN_HID_H
#define PUBSCAN_HID_H

#include "source.h"

/* Its target is the file of an open hidraw node. */
extern const struct pubscan_front pubscan_hid_front;

int pubscan_hid_register(void);
void pubscan_hid_unregister(void);

#endif
