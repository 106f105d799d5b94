/* SPDX-License-Identifier: MIT */
/* `pubscand --classify`, which udev's rule asks whether a device is for the daemon. */
#ifndef DAEMON_CLASSIFY_H
#define DAEMON_CLASSIFY_H

/* Prints udev properties for the device in the environment. Returns the exit status. */
int classify(const char *config_path);

/* Has udev ask again about each scanner that it does not know as one. Returns the exit status. */
int reclassify(const char *config_path);

#endif
