/* SPDX-License-Identifier: MIT */
/*
 * Finding out whether another program has a serial port open. Most tills take no lock, and only
 * root could find them in /proc.
 */
#ifndef HOST_DEVICE_PORT_SHARING_H
#define HOST_DEVICE_PORT_SHARING_H

#include <stdbool.h>

/*
 * Opens the port, or gives -EBUSY if another program has locked it. *@is_first is set if it is
 * certain that no one else has it open.
 */
int port_sharing_open(const char *path, bool *is_first);

/*
 * Settles any doubt: closes @fd and returns a new descriptor, or -EBUSY if someone else has the
 * port open. If no one has, the closing discards the port's input.
 */
int port_sharing_reopen(int fd, const char *path);

#endif
