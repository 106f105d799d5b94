/* SPDX-License-Identifier: MIT */
/* The names on D-Bus, and an event's form there. */
#ifndef HOST_EVENT_BUS_H
#define HOST_EVENT_BUS_H

#include <pubscan.h>
#include <stdbool.h>
#include <sys/types.h>
#include <systemd/sd-bus.h>

#define BUS_NAME "org.pubscan.Pubscan1"
#define BUS_ROOT "/org/pubscan/Pubscan1"
#define BUS_SCANNERS BUS_ROOT "/scanners"
#define BUS_MANAGER "org.pubscan.Manager1"
#define BUS_SCANNER "org.pubscan.Scanner1"

/* The longest purpose of a claim. */
#define BUS_PURPOSE_MAX 47
/* The longest that a claim outlasts its holder. */
#define BUS_LINGER_MAX_S 60
/* How the purpose of a returns desk starts. */
#define BUS_PURPOSE_RETURNS "returns"
/* A cursor is a backlog's id of this many hexadecimal digits, a hyphen and a seq. */
#define BUS_BACKLOG_ID_LEN 32
#define BUS_CURSOR_SIZE (BUS_BACKLOG_ID_LEN + 24)

#define BUS_ERROR_ABSENT "org.pubscan.Error.Absent"
#define BUS_ERROR_BUSY "org.pubscan.Error.Busy"
#define BUS_ERROR_NOT_CLAIMED "org.pubscan.Error.NotClaimed"
#define BUS_ERROR_NOT_SUPPORTED "org.pubscan.Error.NotSupported"
#define BUS_ERROR_DEVICE "org.pubscan.Error.Device"
#define BUS_ERROR_BAD_FILE "org.pubscan.Error.BadFile"

#define BUS_FOR_ROOT_TEXT "claimed scans are among these, so they are for root"
#define BUS_DENIED_TEXT "permission denied: scans are for root and the group pubscan"
#define BUS_NOT_RUNNING_TEXT "pubscand is not running on this bus; see 'pubscan doctor'"

/* @error may be NULL. */
bool bus_is_denied(const sd_bus_error *error);
bool bus_is_not_running(const sd_bus_error *error);

bool bus_is_purpose(const char *text);

/* Appends @event as a{sv}. Returns roughly how many bytes that took. */
ssize_t bus_append_event(sd_bus_message *message, const struct pubscan_event *event);

/*
 * Replaces @event with the next a{sv}, or returns 0 at the end of an array of them. Booleans
 * become 0 or 1, so this reads an object's properties too.
 */
int bus_read_event(sd_bus_message *message, struct pubscan_event *event);

/*
 * Calls @visit with the path and the properties of each scanner in a @reply to GetManagedObjects.
 * That may take the properties, and leave NULL. Its failure ends the reading.
 */
typedef int (*bus_scanner_fn)(void *data, const char *path, struct pubscan_event **properties);
int bus_read_scanners(sd_bus_message *reply, bus_scanner_fn visit, void *data);

#endif
