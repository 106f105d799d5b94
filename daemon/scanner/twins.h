/* SPDX-License-Identifier: MIT */
/* Cheap scanners share a serial number, and must still keep an id each. */
#ifndef DAEMON_SCANNER_TWINS_H
#define DAEMON_SCANNER_TWINS_H

#include "scanner.h"

/* An id that no scanner in @set has, and the same for this device whichever twin came first. */
void twins_choose_id(struct scanner_set *set, const struct device *device,
		     const struct scanner_settings *settings, char id[SCANNER_ID_MAX + 1]);

#endif
