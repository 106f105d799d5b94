/* SPDX-License-Identifier: GPL-2.0-only */
/* The front end for scanners in keyboard mode. */
#ifndef PUBSCAN_WEDGE_H
#define PUBSCAN_WEDGE_H

#include "source.h"

/* Its target is the file of an open evdev node. */
extern const struct pubscan_front pubscan_wedge_front;

#endif
