// SPDX-License-Identifier: MIT
#include "device.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <linux/major.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#define SET(field, text) snprintf(field, sizeof(field), "%s", (text) ?: "")

const char *const device_subsystems[3] = { "input", "hidraw", "tty" };

DEFINE_CLEANUP(struct udev_enumerate *, udev_enumerate_unref)

static const char *udev_text(struct udev_device *device, const char *name)
{
	return (device ? udev_device_get_property_value(device, name) : NULL) ?: "";
}

static const char *sysfs_text(struct udev_device *device, const char *name)
{
	return (device ? udev_device_get_sysattr_value(device, name) : NULL) ?: "";
}

static struct udev_device *parent_in(struct udev_device *device, const char *subsystem)
{
	return udev_device_get_parent_with_subsystem_devtype(device, subsystem, NULL);
}

static void set_ids(struct device *device, unsigned long bus, unsigned long vendor,
		    unsigned long product)
{
	snprintf(device->usb, sizeof(device->usb), "%04lx:%04lx", vendor & 0xffff,
		 product & 0xffff);
	device->bus = bus == BUS_BLUETOOTH ? "bluetooth" : bus == BUS_USB ? "usb" : "input";
	/* A Bluetooth device's physical path is its adapter's, which real keyboards share. */
	if (bus == BUS_BLUETOOTH)
		*device->port = '\0';
}

static bool describe_keyboard(struct device *device, struct udev_device *input)
{
	/* The last word of the bitmap holds the lowest key codes. */
	const char *keys = sysfs_text(input, "capabilities/key");
	unsigned long long lowest = strtoull(strrchr(keys, ' ') ?: keys, NULL, 16);
	unsigned long long digits = ((1ULL << 10) - 1) << KEY_1;

	device->transport = PUBSCAN_TRANSPORT_KEYBOARD;
	SET(device->name, sysfs_text(input, "name"));
	SET(device->serial_number, sysfs_text(input, "uniq"));
	SET(device->port, sysfs_text(input, "phys"));
	set_ids(device, strtoul(sysfs_text(input, "id/bustype"), NULL, 16),
		strtoul(sysfs_text(input, "id/vendor"), NULL, 16),
		strtoul(sysfs_text(input, "id/product"), NULL, 16));
	return (lowest & digits) == digits && strcmp(device->name, RETYPE_KEYBOARD_NAME) != 0;
}

static bool describe_hidpos(struct device *device, struct udev_device *hid)
{
	struct pubscan_hidpos layout;
	unsigned long ids[3] = { 0 };
	const char *text = udev_text(hid, "HID_ID");

	for (size_t i = 0; i < ARRAY_SIZE(ids) && text; i++, text = strchr(text, ':')) {
		text += *text == ':';
		ids[i] = strtoul(text, NULL, 16);
	}
	device->transport = PUBSCAN_TRANSPORT_HIDPOS;
	SET(device->name, udev_text(hid, "HID_NAME"));
	SET(device->serial_number, udev_text(hid, "HID_UNIQ"));
	SET(device->port, udev_text(hid, "HID_PHYS"));
	set_ids(device, ids[0], ids[1], ids[2]);
	return device_hidpos(device, &layout) >= 0;
}

static void describe_port(struct device *device)
{
	device->transport = PUBSCAN_TRANSPORT_SERIAL;
	device->bus = "serial";
	SET(device->name, "Serial port");
	snprintf(device->port, sizeof(device->port), "%.*s", DEVICE_TEXT_MAX - 1, device->node);
}

static void add_links(struct device *device, struct udev_device *udev_device)
{
	struct udev_list_entry *link;

	udev_list_entry_foreach(link, udev_device_get_devlinks_list_entry(udev_device)) {
		size_t len = strlen(device->links);

		snprintf(device->links + len, sizeof(device->links) - len, " %s ",
			 udev_list_entry_get_name(link));
	}
}

static void add_usb(struct device *device, struct udev_device *child)
{
	struct udev_device *usb =
		udev_device_get_parent_with_subsystem_devtype(child, "usb", "usb_device");

	/* Above a Bluetooth device, the USB device is the adapter. */
	if (!usb || parent_in(child, "bluetooth"))
		return;
	set_ids(device, BUS_USB, strtoul(sysfs_text(usb, "idVendor"), NULL, 16),
		strtoul(sysfs_text(usb, "idProduct"), NULL, 16));
	SET(device->serial_number, sysfs_text(usb, "serial"));
	SET(device->port, udev_device_get_sysname(usb));
	if (device->transport == PUBSCAN_TRANSPORT_SERIAL && *sysfs_text(usb, "product"))
		SET(device->name, sysfs_text(usb, "product"));
	device->listed =
		strcmp(udev_text(usb, "PUBSCAN_TRANSPORT"), transport_name(device->transport)) == 0;
}

void device_make_printable(char *name)
{
	for (char *c = name; *c; c++)
		if ((u8)*c < ' ' || (u8)*c > '~')
			*c = '?';
}

bool device_describe(struct device *device, struct udev_device *udev_device)
{
	const char *subsystem = udev_device_get_subsystem(udev_device) ?: "";
	bool fits = false;

	*device = (struct device){ .number = udev_device_get_devnum(udev_device) };
	SET(device->node, udev_device_get_devnode(udev_device));
	SET(device->syspath, udev_device_get_syspath(udev_device));
	if (strcmp(subsystem, "input") == 0) {
		fits = strncmp(udev_device_get_sysname(udev_device), "event", 5) == 0 &&
		       describe_keyboard(device, parent_in(udev_device, "input"));
	} else if (strcmp(subsystem, "hidraw") == 0) {
		fits = describe_hidpos(device, parent_in(udev_device, "hid"));
	} else if (strcmp(subsystem, "tty") == 0) {
		/* Consoles have no parent. */
		fits = udev_device_get_parent(udev_device);
		describe_port(device);
	}
	if (!fits || !*device->node)
		return false;
	add_usb(device, udev_device);
	add_links(device, udev_device);
	device_make_printable(device->name);
	return true;
}

int device_describe_node(struct device *device, struct udev *udev, const char *node)
{
	CLEANUP(udev_device_unrefp) struct udev_device *known = NULL;
	struct stat st;

	if (stat(node, &st) < 0)
		return -errno;
	if (!S_ISCHR(st.st_mode))
		return -ENOTTY;
	known = udev_device_new_from_devnum(udev, 'c', st.st_rdev);
	if (known && device_describe(device, known))
		return 0;
	if (known && strcmp(udev_device_get_subsystem(known) ?: "", "tty") != 0)
		return -ENOTTY;
	*device = (struct device){ .number = st.st_rdev };
	SET(device->node, node);
	describe_port(device);
	return 0;
}

int device_enumerate(struct udev *udev, void (*visit)(void *data, const struct device *device),
		     void *data)
{
	CLEANUP(udev_enumerate_unrefp) struct udev_enumerate *list = udev_enumerate_new(udev);
	struct udev_list_entry *entry;
	int r;

	if (!list)
		return -ENOMEM;
	for (size_t i = 0; i < ARRAY_SIZE(device_subsystems); i++)
		udev_enumerate_add_match_subsystem(list, device_subsystems[i]);
	udev_enumerate_add_match_is_initialized(list);
	r = udev_enumerate_scan_devices(list);
	if (r < 0)
		return r;
	udev_list_entry_foreach(entry, udev_enumerate_get_list_entry(list)) {
		CLEANUP(udev_device_unrefp)
		struct udev_device *found =
			udev_device_new_from_syspath(udev, udev_list_entry_get_name(entry));
		struct device device;

		if (found && device_describe(&device, found))
			visit(data, &device);
	}
	return 0;
}

unsigned int device_transport_of(int fd)
{
	struct stat st;

	if (fstat(fd, &st) == 0 && major(st.st_rdev) == INPUT_MAJOR)
		return PUBSCAN_TRANSPORT_KEYBOARD;
	/* The other two have no fixed major numbers. A tty that was hung up answers all with EIO.
	 */
	return isatty(fd) || errno == EIO ? PUBSCAN_TRANSPORT_SERIAL : PUBSCAN_TRANSPORT_HIDPOS;
}

static bool is_present(const struct device *device)
{
	return !*device->syspath || access(device->syspath, F_OK) == 0;
}

int device_open(const struct device *device, struct port_state *port)
{
	int mode = device->transport == PUBSCAN_TRANSPORT_HIDPOS ? O_RDWR : O_RDONLY, fd;

	if (!is_present(device))
		return -ENODEV;
	if (device->transport == PUBSCAN_TRANSPORT_SERIAL)
		return port_open(device->node, port);
	fd = open(device->node, mode | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0)
		return -errno;
	/* The next keyboard that is plugged in may get this node's name, but never its syspath. */
	if (is_present(device))
		return fd;
	close(fd);
	return -ENODEV;
}

void device_close(const struct device *device, int fd, const struct port_state *port)
{
	if (fd >= 0 && device->transport == PUBSCAN_TRANSPORT_SERIAL)
		port_close(fd, port);
	else
		closep(&fd);
}

int device_announce(const struct device *device)
{
	CLEANUP(closep) int fd = -1;
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/uevent", device->syspath);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	return fd < 0 || dprintf(fd, "change") < 0 ? -errno : 0;
}

ssize_t device_descriptor(const struct device *device, u8 descriptor[DESCRIPTOR_MAX])
{
	CLEANUP(closep) int fd = -1;
	char path[PATH_MAX];
	ssize_t len;

	snprintf(path, sizeof(path), "%s/device/report_descriptor", device->syspath);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	len = fd < 0 ? -1 : read(fd, descriptor, DESCRIPTOR_MAX);
	return len < 0 ? -errno : len;
}

int device_hidpos(const struct device *device, struct pubscan_hidpos *layout)
{
	u8 descriptor[DESCRIPTOR_MAX];
	ssize_t len = device_descriptor(device, descriptor);

	if (len < 0)
		return (int)len;
	if (!pubscan_hidpos_parse(layout, strtoul(device->usb, NULL, 16), descriptor, len))
		return -ENODEV;
	return 0;
}

const char *transport_name(unsigned int transport)
{
	static const char *const names[] = {
		[PUBSCAN_TRANSPORT_KEYBOARD] = "keyboard",
		[PUBSCAN_TRANSPORT_SERIAL] = "serial",
		[PUBSCAN_TRANSPORT_HIDPOS] = "hidpos",
	};

	return names[transport];
}
