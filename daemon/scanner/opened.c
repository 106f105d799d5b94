// SPDX-License-Identifier: MIT
#include "opened.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

#include "daemon/common/fdstore.h"
#include "daemon/reader/fallback_reader.h"
#include "daemon/reader/kernel_reader.h"
#include "host/settings/framing.h"

static bool is_serial_port(const struct opening *opening)
{
	return opening->device->transport == PUBSCAN_TRANSPORT_SERIAL;
}

static const char *port_memory_name(const char *id, char name[FDSTORE_NAME_SIZE])
{
	snprintf(name, FDSTORE_NAME_SIZE, FDSTORE_OTHER "port1-%s", id);
	return name;
}

static void map_port_state(struct opened *opened, const struct opening *opening)
{
	char name[FDSTORE_NAME_SIZE];

	if (is_serial_port(opening))
		opened->port = fdstore_map(port_memory_name(opening->id, name),
					   sizeof(*opened->port), NULL);
}

static void close_fds(struct opened *opened, const struct opening *opening, struct reader_fds fds,
		      bool handing_over)
{
	char name[FDSTORE_NAME_SIZE];

	closep(&fds.queue);
	if (handing_over) {
		closep(&fds.device);
	} else {
		device_close(opening->device, fds.device,
			     opened->port ?: &(struct port_state){ 0 });
		if (opened->port)
			fdstore_remove(port_memory_name(opening->id, name));
		fdstore_remove(opening->id);
		fdstore_wait();
	}
	if (opened->port)
		munmap(opened->port, sizeof(*opened->port));
	*opened = (struct opened){ 0 };
}

/* The module's queue for an open device, or -1. */
static int offer_to_module(struct opened *opened, const struct opening *opening, int device,
			   const struct pubscan_framing *framing)
{
	unsigned int transport = opening->device->transport;
	int queue;

	if (!kernel_is_usable(transport))
		return -1;
	queue = kernel_attach(device, transport, framing, opening->mute);
	opened->module_tried = queue != -EAGAIN;
	/* The module's driver lists only some HID POS scanners. */
	if (queue < 0 && queue != -EAGAIN && queue != -ENODEV)
		log_warning("%s: the module cannot take it: %s", opening->id, strerror(-queue));
	return queue < 0 ? -1 : queue;
}

/* With @is_new, the module is offered the device. On failure the descriptors are closed. */
static int start_reader(struct opened *opened, const struct opening *opening, struct reader_fds fds,
			bool is_new)
{
	struct pubscan_framing framing;
	int r = framing_build(opening->settings, opening->device->transport, &framing);

	if (r >= 0 && is_new)
		fds.queue = offer_to_module(opened, opening, fds.device, &framing);
	if (r >= 0 && fds.queue >= 0)
		r = kernel_reader_new(&opened->reader, opening->loop, fds, opening->client);
	else if (r >= 0)
		r = fallback_reader_new(&opened->reader, opening->loop, opening->id, fds.device,
					opening->device, &framing, opening->client);
	if (r < 0)
		close_fds(opened, opening, fds, false);
	return r;
}

static int read_device(struct opened *opened, const struct opening *opening, int device)
{
	const struct reader_fds *fds;

	TRY(start_reader(opened, opening, (struct reader_fds){ device, -1 }, true));
	fds = &opened->reader->fds;
	fdstore_add(opening->id, (int[]){ fds->device, fds->queue }, fds->queue < 0 ? 1 : 2);
	log_info("%s: reading %s, %s back end", opening->id, opening->device->node,
		 opened->reader->ops->name);
	return 0;
}

/* A scanner may send its stored batch before open() returns, so the port should be raw by then. */
static int open_device(const struct opening *opening, struct port_state *port)
{
	const char *node = opening->device->node;
	struct termios modes = { .c_iflag = PORT_INPUT_MODES };
	bool swapped = is_serial_port(opening) && kernel_swap_modes(node, &modes) >= 0;
	int fd;

	port->known_closed = swapped;
	fd = device_open(opening->device, port);
	if (swapped && fd < 0) {
		kernel_swap_modes(node, &modes);
	} else if (swapped) {
		port->termios.c_iflag = modes.c_iflag;
		port->termios.c_lflag = modes.c_lflag;
	}
	return fd;
}

int opened_open(struct opened *opened, const struct opening *opening)
{
	struct port_state port = { 0 };
	int fd = TRY(open_device(opening, &port));
	int r = is_serial_port(opening) ? port_configure(fd, &opening->settings->line) : 0;

	if (r < 0) {
		device_close(opening->device, fd, &port);
		return r;
	}
	map_port_state(opened, opening);
	if (opened->port)
		*opened->port = port;
	return read_device(opened, opening, fd);
}

int opened_adopt(struct opened *opened, const struct opening *opening, struct reader_fds fds)
{
	map_port_state(opened, opening);
	return start_reader(opened, opening, fds, false);
}

bool opened_awaits_module(const struct opened *opened, const struct device *device)
{
	return opened->reader && opened->reader->fds.queue < 0 && !opened->module_tried &&
	       kernel_is_usable(device->transport);
}

static struct reader_fds free_reader(struct opened *opened)
{
	struct reader_fds fds = opened->reader->fds;

	opened->reader->ops->free(opened->reader);
	opened->reader = NULL;
	return fds;
}

int opened_replace_reader(struct opened *opened, const struct opening *opening)
{
	int device = free_reader(opened).device;

	fdstore_remove(opening->id);
	return read_device(opened, opening, device);
}

void opened_close(struct opened *opened, const struct opening *opening, bool handing_over)
{
	close_fds(opened, opening, free_reader(opened), handing_over);
}
