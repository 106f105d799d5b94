/* SPDX-License-Identifier: GPL-2.0-only */
/* The front end for serial scanners: a line discipline. */
#ifndef PUBSCAN_LDISC_H
#define PUBSCAN_LDISC_H

/* A number that is taken is no error: the module then runs without this front end. */
int pubscan_ldisc_register(void);
void pubscan_ldisc_unregister(void);

#endif
