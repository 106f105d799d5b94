// SPDX-License-Identifier: MIT
#include "discovery.h"

#include <errno.h>
#include <linux/major.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "daemon/common/fdstore.h"
#include "host/device/port.h"
#include "twins.h"

#define PORT_POLL_US 500000
#define PORT_POLL_ACCURACY_US 50000

static struct scanner *find_by_number(struct discovery *discovery, dev_t number)
{
	struct scanner *scanner;

	LIST_FOREACH(scanner, &discovery->scanners->plugged_in, link)
		if (scanner->device.number == number)
			return scanner;
	return NULL;
}

static bool keeps_its_id(const struct scanner *scanner, const struct device *device,
			 const struct scanner_settings *settings)
{
	char before[SCANNER_ID_MAX + 1], now[SCANNER_ID_MAX + 1];

	match_id(&scanner->device, &scanner->settings, 0, before);
	match_id(device, settings, 0, now);
	return strcmp(before, now) == 0 && strcmp(scanner->device.syspath, device->syspath) == 0;
}

static void add_scanner(struct discovery *discovery, const struct device *device,
			const struct scanner_settings *settings, bool named)
{
	char id[SCANNER_ID_MAX + 1];
	struct scanner *scanner;

	twins_choose_id(discovery->scanners, device, settings, id);
	scanner = scanner_new(discovery->scanners, id, device, settings, named);
	if (scanner)
		scanner_update(scanner);
	else
		log_bug(-ENOMEM, "add a scanner");
}

/* Adds, changes or removes the scanner of one device that is plugged in. */
static void update_device(void *data, const struct device *device)
{
	struct discovery *discovery = data;
	struct scanner *scanner = find_by_number(discovery, device->number);
	bool named;
	const struct scanner_settings *settings =
		config_for_device(discovery->config, device, &named);

	if (scanner && settings && keeps_its_id(scanner, device, settings)) {
		scanner_configure(scanner, settings, named);
		return;
	}
	if (scanner)
		scanner_remove(scanner);
	if (settings)
		add_scanner(discovery, device, settings, named);
}

/* Returns whether the port has to be polled for: it is missing, and udev will not announce it. */
static bool look_for_port(struct discovery *discovery, const char *path, void *data)
{
	bool first_look = *(bool *)data;
	/* Once a pty has closed, its number is some user's terminal. */
	bool is_pty = strncmp(path, "/dev/pts/", 9) == 0;
	bool udev_announces =
		strncmp(path, "/dev/tty", 8) == 0 || strncmp(path, "/dev/serial/", 12) == 0;
	struct device device;
	int r;

	if (is_pty && !first_look)
		return false;
	r = device_describe_node(&device, discovery->udev, path);
	if (r >= 0 && device.transport != PUBSCAN_TRANSPORT_SERIAL)
		r = -ENOTTY;
	if (r >= 0 && !find_by_number(discovery, device.number))
		update_device(discovery, &device);
	if (r < 0 && first_look)
		log_warning("waiting for %s: %s", path, port_strerror(r));
	return r < 0 && !is_pty && !(udev_announces && discovery->io);
}

static void look_again_soon(struct discovery *discovery)
{
	sd_event_source_set_time_relative(discovery->port_timer, PORT_POLL_US);
	sd_event_source_set_enabled(discovery->port_timer, SD_EVENT_ONESHOT);
}

/* Calls @visit for each port that is named by its path. True if any call was. */
static bool visit_named_ports(struct discovery *discovery,
			      bool (*visit)(struct discovery *discovery, const char *path,
					    void *data),
			      void *data)
{
	const struct config *config = discovery->config;
	bool any = false;

	for (size_t i = 0; i < config->n_serial_ports; i++)
		any |= visit(discovery, config->serial_ports[i], data);
	for (size_t i = 0; i < config->settings->n_scanners; i++) {
		const struct scanner_settings *section = &config->settings->scanners[i];

		if (*section->port == '/' && !section->ignore)
			any |= visit(discovery, section->port, data);
	}
	return any;
}

static void look_for_ports(struct discovery *discovery, bool first_look)
{
	if (visit_named_ports(discovery, look_for_port, &first_look))
		look_again_soon(discovery);
}

static int on_port_timer(sd_event_source *source, uint64_t usec, void *data)
{
	(void)source, (void)usec;
	look_for_ports(data, false);
	return 0;
}

void discovery_port_gone(struct discovery *discovery, struct scanner *scanner)
{
	look_again_soon(discovery);
	scanner_remove(scanner);
}

static void rescan_all(struct discovery *discovery, bool first_look)
{
	struct scanner *scanner, *next;
	int r;

	/* New scanners go in at the head, so this walk meets none of them. */
	for (scanner = LIST_FIRST(&discovery->scanners->plugged_in); scanner; scanner = next) {
		struct device device = scanner->device;

		next = LIST_NEXT(scanner, link);
		if (!*device.syspath)
			update_device(discovery, &device);
		else if (access(device.syspath, F_OK) < 0)
			scanner_remove(scanner);
	}
	r = device_enumerate(discovery->udev, update_device, discovery);
	if (r < 0)
		log_warning("cannot list the devices: %s", strerror(-r));
	look_for_ports(discovery, first_look);
}

void discovery_rescan(struct discovery *discovery)
{
	rescan_all(discovery, false);
}

static int on_uevent(sd_event_source *source, int fd, u32 events, void *data)
{
	struct discovery *discovery = data;
	CLEANUP(udev_device_unrefp)
	struct udev_device *changed = udev_monitor_receive_device(discovery->monitor);
	struct scanner *scanner;
	struct device device;

	(void)source, (void)fd, (void)events;
	if (!changed) {
		if (errno == ENOBUFS)
			discovery_rescan(discovery);
	} else if (strcmp(udev_device_get_action(changed) ?: "", "remove") == 0) {
		scanner = find_by_number(discovery, udev_device_get_devnum(changed));
		if (scanner &&
		    strcmp(scanner->device.syspath, udev_device_get_syspath(changed)) == 0)
			scanner_remove(scanner);
	} else if (device_describe(&device, changed)) {
		update_device(discovery, &device);
	}
	return 0;
}

/* Describes the device @data, of which only the number is known, if @path leads to it. */
static bool describe_if_at(struct discovery *discovery, const char *path, void *data)
{
	struct device *device = data, found;

	if (*device->node || device_describe_node(&found, discovery->udev, path) < 0 ||
	    found.number != device->number)
		return false;
	*device = found;
	return true;
}

/* False if the inherited descriptor's device has gone, as another may have its number by now. */
static bool describe_inherited(struct discovery *discovery, struct reader_fds fds,
			       struct device *device)
{
	struct pollfd pollfd = { .fd = fds.queue >= 0 ? fds.queue : fds.device };
	CLEANUP(udev_device_unrefp) struct udev_device *known = NULL;
	struct stat st;

	/* Go by the number, since its path belongs to the last daemon's mount namespace. */
	if (poll(&pollfd, 1, 0) != 0 || fstat(fds.device, &st) < 0)
		return false;
	known = udev_device_new_from_devnum(discovery->udev, 'c', st.st_rdev);
	if (known && device_describe(device, known))
		return true;
	*device = (struct device){ .number = st.st_rdev };
	return visit_named_ports(discovery, describe_if_at, device);
}

static struct reader_fds take_fds(const char *id)
{
	struct reader_fds fds = { -1, -1 };

	for (int fd; (fd = fdstore_take(id)) >= 0;) {
		struct stat st;
		bool is_queue = fstat(fd, &st) == 0 && major(st.st_rdev) == MISC_MAJOR;
		int *slot = is_queue ? &fds.queue : &fds.device;

		closep(slot);
		*slot = fd;
	}
	return fds;
}

static void inherit_scanner(struct discovery *discovery, const char *id, struct reader_fds fds)
{
	const struct scanner_settings *settings = NULL, *fallback;
	struct scanner *scanner;
	struct device device;
	bool named = false;

	if (describe_inherited(discovery, fds, &device))
		settings = config_for_device(discovery->config, &device, &named);
	else
		device = (struct device){ .transport = device_transport_of(fds.device), .bus = "" };
	fallback = settings_for_id(discovery->config->settings, id);

	/* Even a scanner that has gone, or is no longer ours, has its queue published. */
	scanner = scanner_new(discovery->scanners, id, &device, settings ?: fallback, named);
	if (!scanner) {
		log_bug(-ENOMEM, "take over a scanner");
		return;
	}
	scanner_adopt(scanner, fds);
	if (!settings)
		scanner_remove(scanner);
}

static void inherit_scanners(struct discovery *discovery, const char *first)
{
	for (const char *name = first; name; name = fdstore_untaken_scanner()) {
		char id[FDSTORE_NAME_SIZE];
		struct reader_fds fds;

		snprintf(id, sizeof(id), "%s", name);
		fds = take_fds(id);
		if (fds.device >= 0 || fds.queue >= 0)
			inherit_scanner(discovery, id, fds);
	}
}

static int watch_udev(struct discovery *discovery)
{
	discovery->monitor = udev_monitor_new_from_netlink(discovery->udev, "udev");
	if (!discovery->monitor)
		return -errno;
	for (size_t i = 0; i < ARRAY_SIZE(device_subsystems); i++)
		TRY(udev_monitor_filter_add_match_subsystem_devtype(discovery->monitor,
								    device_subsystems[i], NULL));
	TRY(udev_monitor_enable_receiving(discovery->monitor));
	return sd_event_add_io(discovery->scanners->loop, &discovery->io,
			       udev_monitor_get_fd(discovery->monitor), EPOLLIN, on_uevent,
			       discovery);
}

int discovery_start(struct discovery *discovery, const char *first)
{
	int r;

	discovery->udev = udev_new();
	if (!discovery->udev)
		return -ENOMEM;
	TRY(sd_event_add_time(discovery->scanners->loop, &discovery->port_timer, CLOCK_MONOTONIC,
			      UINT64_MAX, PORT_POLL_ACCURACY_US, on_port_timer, discovery));
	r = watch_udev(discovery);
	if (r < 0)
		log_warning("cannot watch for scanners being plugged in: %s", strerror(-r));

	inherit_scanners(discovery, first);
	rescan_all(discovery, true);
	return 0;
}

void discovery_stop(struct discovery *discovery, bool handing_over)
{
	while (!LIST_EMPTY(&discovery->scanners->plugged_in))
		scanner_leave(LIST_FIRST(&discovery->scanners->plugged_in), handing_over);
	discovery->io = sd_event_source_disable_unref(discovery->io);
	discovery->port_timer = sd_event_source_disable_unref(discovery->port_timer);
	discovery->monitor = udev_monitor_unref(discovery->monitor);
	discovery->udev = udev_unref(discovery->udev);
}
