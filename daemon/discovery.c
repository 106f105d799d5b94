// SPDX-License-Identifier: MIT
#include "discovery.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>

#include "host/device/port.h"
#include "backlog.h"
#include "fdstore.h"

#define PORT_POLL_US 500000
#define PORT_POLL_ACCURACY_US 50000

struct discovery {
	struct udev_monitor *monitor;
	sd_event_source *io, *port_timer;
};

static struct scanner *find_scanner(struct daemon *daemon, dev_t number)
{
	struct scanner *scanner;

	LIST_FOREACH(scanner, &daemon->scanners, link)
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

static void add_scanner(struct daemon *daemon, const struct device *device,
			const struct scanner_settings *settings, bool named)
{
	char id[SCANNER_ID_MAX + 1];
	const struct ledger *ledger;
	struct scanner *scanner;
	unsigned int twin = 0;

	/* Cheap scanners share a serial number. */
	do {
		match_id(device, settings, twin++, id);
		ledger = ledger_find(daemon, id);
	} while (ledger && ledger->scanner);

	scanner = scanner_new(daemon, id, device, settings, named);
	if (scanner)
		scanner_update(scanner);
	else
		log_bug(-ENOMEM, "add a scanner");
}

/* Makes the list of scanners right about one device that is there. */
static void consider(void *data, const struct device *device)
{
	struct daemon *daemon = data;
	struct scanner *scanner = find_scanner(daemon, device->number);
	bool named;
	const struct scanner_settings *settings = daemon_settings(daemon, device, &named);

	if (scanner && settings && keeps_its_id(scanner, device, settings)) {
		scanner_configure(scanner, settings, named);
		return;
	}
	if (scanner)
		scanner_remove(scanner);
	if (settings)
		add_scanner(daemon, device, settings, named);
}

/* Returns whether the port is missing, and only looking again can tell when it comes. */
static bool look_for_port(struct daemon *daemon, const char *path, bool first_look)
{
	/* Once a pty has closed, its number is some user's terminal. */
	bool is_pty = strncmp(path, "/dev/pts/", 9) == 0;
	bool is_udevs = strncmp(path, "/dev/tty", 8) == 0 || strncmp(path, "/dev/serial/", 12) == 0;
	struct device device;
	int r;

	if (is_pty && !first_look)
		return false;
	r = device_describe_node(&device, daemon->udev, path);
	if (r >= 0 && device.transport != PUBSCAN_TRANSPORT_SERIAL)
		r = -ENOTTY;
	if (r >= 0 && !find_scanner(daemon, device.number))
		consider(daemon, &device);
	if (r < 0 && first_look)
		log_warning("waiting for %s: %s", path, port_strerror(r));
	return r < 0 && !is_pty && !(is_udevs && daemon->discovery->io);
}

static void look_again_soon(struct daemon *daemon)
{
	sd_event_source_set_time_relative(daemon->discovery->port_timer, PORT_POLL_US);
	sd_event_source_set_enabled(daemon->discovery->port_timer, SD_EVENT_ONESHOT);
}

static void look_for_ports(struct daemon *daemon, bool first_look)
{
	bool missing = false;

	for (size_t i = 0; i < daemon->n_serial_ports; i++)
		missing |= look_for_port(daemon, daemon->serial_ports[i], first_look);
	for (size_t i = 0; i < daemon->settings->n_scanners; i++) {
		const struct scanner_settings *section = &daemon->settings->scanners[i];

		if (*section->port == '/' && !section->ignore)
			missing |= look_for_port(daemon, section->port, first_look);
	}
	if (missing)
		look_again_soon(daemon);
}

static int on_port_timer(sd_event_source *source, uint64_t usec, void *data)
{
	(void)source, (void)usec;
	look_for_ports(data, false);
	return 0;
}

void discovery_port_gone(struct scanner *scanner)
{
	look_again_soon(scanner->daemon);
	scanner_remove(scanner);
}

static void rescan(struct daemon *daemon, bool first_look)
{
	struct scanner *scanner, *next;
	int r;

	/* New scanners go in at the head, so this walk meets none of them. */
	for (scanner = LIST_FIRST(&daemon->scanners); scanner; scanner = next) {
		struct device device = scanner->device;

		next = LIST_NEXT(scanner, link);
		if (!*device.syspath)
			consider(daemon, &device);
		else if (access(device.syspath, F_OK) < 0)
			scanner_remove(scanner);
	}
	r = device_enumerate(daemon->udev, consider, daemon);
	if (r < 0)
		log_warning("cannot list the devices: %s", strerror(-r));
	look_for_ports(daemon, first_look);
}

void discovery_rescan(struct daemon *daemon)
{
	rescan(daemon, false);
}

static int on_uevent(sd_event_source *source, int fd, u32 events, void *data)
{
	struct daemon *daemon = data;
	CLEANUP(udev_device_unrefp)
	struct udev_device *changed = udev_monitor_receive_device(daemon->discovery->monitor);
	struct scanner *scanner;
	struct device device;

	(void)source, (void)fd, (void)events;
	if (!changed) {
		if (errno == ENOBUFS)
			discovery_rescan(daemon);
	} else if (strcmp(udev_device_get_action(changed) ?: "", "remove") == 0) {
		scanner = find_scanner(daemon, udev_device_get_devnum(changed));
		if (scanner &&
		    strcmp(scanner->device.syspath, udev_device_get_syspath(changed)) == 0)
			scanner_remove(scanner);
	} else if (device_describe(&device, changed)) {
		consider(daemon, &device);
	}
	return 0;
}

/* The device behind an inherited descriptor, unless it has gone: its number is then another's. */
static bool describe_inherited(struct daemon *daemon, struct reader_fds fds, struct device *device)
{
	struct pollfd pollfd = { .fd = fds.queue >= 0 ? fds.queue : fds.device };
	CLEANUP(udev_device_unrefp) struct udev_device *known = NULL;
	struct stat st;

	/* By number: the path that it was opened by was in the last daemon's mount namespace. */
	if (poll(&pollfd, 1, 0) != 0 || fstat(fds.device, &st) < 0)
		return false;
	known = udev_device_new_from_devnum(daemon->udev, 'c', st.st_rdev);
	return known && device_describe(device, known);
}

static void inherit(void *data, const char *id, struct reader_fds fds)
{
	struct daemon *daemon = data;
	const struct scanner_settings *settings = NULL, *fallback;
	struct scanner *scanner;
	struct device device;
	bool named = false;

	if (describe_inherited(daemon, fds, &device))
		settings = daemon_settings(daemon, &device, &named);
	else
		device = (struct device){ .transport = PUBSCAN_TRANSPORT_SERIAL, .bus = "" };
	fallback = settings_find(daemon->settings, id) ?: &daemon->settings->defaults;

	/* Even a scanner that has gone, or is no longer ours, has its queue published. */
	scanner = scanner_new(daemon, id, &device, settings ?: fallback, named);
	if (!scanner) {
		log_bug(-ENOMEM, "take over a scanner");
		return;
	}
	scanner_adopt(scanner, fds);
	if (!settings)
		scanner_remove(scanner);
}

static int watch_udev(struct daemon *daemon)
{
	struct discovery *discovery = daemon->discovery;

	discovery->monitor = udev_monitor_new_from_netlink(daemon->udev, "udev");
	if (!discovery->monitor)
		return -errno;
	for (size_t i = 0; i < ARRAY_SIZE(device_subsystems); i++)
		TRY(udev_monitor_filter_add_match_subsystem_devtype(discovery->monitor,
								    device_subsystems[i], NULL));
	TRY(udev_monitor_enable_receiving(discovery->monitor));
	return sd_event_add_io(daemon->loop, &discovery->io,
			       udev_monitor_get_fd(discovery->monitor), EPOLLIN, on_uevent, daemon);
}

int discovery_start(struct daemon *daemon)
{
	int r;

	daemon->udev = udev_new();
	daemon->discovery = calloc(1, sizeof(*daemon->discovery));
	if (!daemon->udev || !daemon->discovery)
		return -ENOMEM;
	TRY(sd_event_add_time(daemon->loop, &daemon->discovery->port_timer, CLOCK_MONOTONIC,
			      UINT64_MAX, PORT_POLL_ACCURACY_US, on_port_timer, daemon));
	r = watch_udev(daemon);
	if (r < 0)
		log_warning("cannot watch for scanners being plugged in: %s", strerror(-r));

	/* The newest scan may be unacknowledged, and keeps its seq only if it comes first. */
	fdstore_inherit(backlog_last_scanner(daemon->backlog), inherit, daemon);
	rescan(daemon, true);
	return 0;
}

void discovery_stop(struct daemon *daemon)
{
	while (!LIST_EMPTY(&daemon->scanners))
		scanner_leave(LIST_FIRST(&daemon->scanners));
	if (daemon->discovery) {
		sd_event_source_disable_unref(daemon->discovery->io);
		sd_event_source_disable_unref(daemon->discovery->port_timer);
		udev_monitor_unref(daemon->discovery->monitor);
		free(daemon->discovery);
	}
	daemon->discovery = NULL;
	daemon->udev = udev_unref(daemon->udev);
}
