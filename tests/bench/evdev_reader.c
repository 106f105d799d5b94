// SPDX-License-Identifier: MIT
/*
 * The least that a program without the module must do: grab a keyboard, and at Enter emit a signal
 * with the fields that it was given as NAME VALUE pairs.
 */
#include <fcntl.h>
#include <linux/input.h>
#include <sys/ioctl.h>
#include <systemd/sd-bus.h>

#include "host/common/util.h"

static int emit(sd_bus *bus, char **fields)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *signal = NULL;

	TRY(sd_bus_message_new_signal(bus, &signal, "/org/pubscan/Bench/scanners/peer",
				      "org.pubscan.Bench1", "Scanned"));
	TRY(sd_bus_message_open_container(signal, 'a', "{sv}"));
	for (; *fields; fields += 2)
		TRY(sd_bus_message_append(signal, "{sv}", fields[0], "s", fields[1]));
	TRY(sd_bus_message_close_container(signal));
	TRY(sd_bus_send(bus, signal, NULL));
	return sd_bus_flush(bus);
}

int main(int argc, char **argv)
{
	int fd = argc > 1 ? open(argv[1], O_RDONLY) : -1;
	struct input_event events[64];
	sd_bus *bus;

	if (ioctl(fd, EVIOCGRAB, 1UL) < 0 || sd_bus_open_system(&bus) < 0 || sd_bus_flush(bus) < 0)
		return 1;
	fputs("ready\n", stderr);
	for (ssize_t len; (len = read(fd, events, sizeof(events))) > 0;)
		for (size_t i = 0; i < len / sizeof(*events); i++)
			if (events[i].type == EV_KEY && events[i].code == KEY_ENTER &&
			    events[i].value == 1 && emit(bus, argv + 2) < 0)
				return 1;
	return 0;
}
