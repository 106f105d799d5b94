/* SPDX-License-Identifier: MIT */
/* What udev knows of a device that could be a scanner. */
#ifndef HOST_DEVICE_DEVICE_H
#define HOST_DEVICE_DEVICE_H

#include <libudev.h>
#include <limits.h>
#include <sys/types.h>

#include "core/stream/hidpos.h"
#include "port.h"

/* The daemon's virtual keyboard, which is never a scanner. */
#define RETYPE_KEYBOARD_NAME "pubscan virtual keyboard"

#define DEVICE_PATH_MAX 512
#define DEVICE_TEXT_MAX 200
#define DESCRIPTOR_MAX 4096

DEFINE_CLEANUP(struct udev *, udev_unref)
DEFINE_CLEANUP(struct udev_device *, udev_device_unref)

/* Strings are "" where unknown. */
struct device {
	unsigned int transport;
	dev_t number;
	char node[DEVICE_PATH_MAX];
	/* "" for a port that udev does not know, such as a pty. */
	char syspath[DEVICE_PATH_MAX];
	/* Its links, each between spaces. udev runs its rules before it makes them. */
	char links[2 * DEVICE_PATH_MAX];
	/* Printable ASCII. */
	char name[DEVICE_TEXT_MAX];
	char usb[10];
	char serial_number[DEVICE_TEXT_MAX];
	char port[DEVICE_TEXT_MAX];
	/* "usb", "bluetooth", "serial" or "input". */
	const char *bus;
	/* The hwdb calls it a scanner. */
	bool listed;
};

/* Puts a question mark for each byte that is not printable ASCII. */
void device_make_printable(char *name);

/* False unless it is an evdev node with digit keys, a HID POS interface or a serial port. */
bool device_describe(struct device *device, struct udev_device *udev_device);

/* The same for a node. Any character device that udev does not know is taken for a serial port. */
int device_describe_node(struct device *device, struct udev *udev, const char *node);

/* Calls @visit for each such device that is there now. */
int device_enumerate(struct udev *udev, void (*visit)(void *data, const struct device *device),
		     void *data);

/* The transport of an open device, even of one that has gone. */
unsigned int device_transport_of(int fd);

/* "keyboard", "serial" or "hidpos". */
const char *transport_name(unsigned int transport);

/* The subsystems that such devices are in. */
extern const char *const device_subsystems[3];

/*
 * Opens the node without blocking. -ENODEV if it has since become another device's. @port may be
 * NULL for any device but a serial port.
 */
int device_open(const struct device *device, struct port_state *port);
void device_close(const struct device *device, int fd, const struct port_state *port);

/* Makes udev run its rules for the device again. Needs root. */
int device_announce(const struct device *device);

/* Reads a HID POS device's report descriptor, and returns its length. */
ssize_t device_descriptor(const struct device *device, u8 descriptor[DESCRIPTOR_MAX]);
int device_hidpos(const struct device *device, struct pubscan_hidpos *layout);

#endif
