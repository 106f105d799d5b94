// SPDX-License-Identifier: MIT
/* The least that a client can do: print two fields of each signal, with no claim or catching up. */
#include <stdio.h>
#include <string.h>
#include <systemd/sd-bus.h>

static int on_scanned(sd_bus_message *message, void *data, sd_bus_error *error)
{
	const char *name, *gtin = "-", *date = "-";

	(void)data, (void)error;
	sd_bus_message_enter_container(message, 'a', "{sv}");
	while (sd_bus_message_enter_container(message, 'e', "sv") > 0 &&
	       sd_bus_message_read(message, "s", &name) > 0) {
		if (strcmp(name, "gtin") == 0 || strcmp(name, "issue_start") == 0)
			sd_bus_message_read(message, "v", "s", *name == 'g' ? &gtin : &date);
		else
			sd_bus_message_skip(message, "v");
		sd_bus_message_exit_container(message);
	}
	printf("%s %s\n", gtin, date);
	return fflush(stdout);
}

int main(void)
{
	sd_bus *bus;
	int r = sd_bus_open_system(&bus);

	if (r >= 0)
		r = sd_bus_match_signal(bus, NULL, "org.pubscan.Pubscan1", NULL,
					"org.pubscan.Scanner1", "Scanned", on_scanned, NULL);
	puts("ready");
	fflush(stdout);
	while (r >= 0)
		r = sd_bus_process(bus, NULL) ?: sd_bus_wait(bus, UINT64_MAX);
	fprintf(stderr, "%s\n", strerror(-r));
	return 1;
}
