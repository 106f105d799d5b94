/* SPDX-License-Identifier: MIT */
/* org.pubscan.Scanner1. */
#ifndef DAEMON_SCANNER_OBJECT_H
#define DAEMON_SCANNER_OBJECT_H

#include "scanner.h"

int scanner_object_register(struct daemon *daemon);

/* Announces the scanner, or those of its properties that have changed. */
void scanner_object_changed(struct scanner *scanner);
void scanner_object_removed(struct scanner *scanner);

#endif
