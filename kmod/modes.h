/* SPDX-License-Identifier: GPL-2.0-only */
/* PUBSCAN_SWAP_MODES: setting up a serial port without opening it. */
#ifndef PUBSCAN_MODES_H
#define PUBSCAN_MODES_H

#include "kernel.h"

int pubscan_modes_swap(struct pubscan_modes __user *user);

#endif
