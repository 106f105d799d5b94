/* SPDX-License-Identifier: GPL-2.0-only */
/* /dev/pubscan. */
#ifndef PUBSCAN_NODE_H
#define PUBSCAN_NODE_H

#include "source.h"

int pubscan_node_register(void);
void pubscan_node_unregister(void);

/* A new reference to the source behind a descriptor of the calling process, or an ERR_PTR(). */
struct pubscan_source *pubscan_node_source(int fd);

#endif
