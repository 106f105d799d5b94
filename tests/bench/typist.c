// SPDX-License-Identifier: MIT
/*
 * typist ROUNDS DIGITS FD...: scans on each uinput descriptor in turn. For each scan it prints the
 * descriptor's place, the nanoseconds from Enter to the signal, and its own CPU time in the
 * kernel's input path, which is where the module does its work.
 */
#include <linux/input.h>
#include <systemd/sd-bus.h>

#include "host/common/util.h"

#define KEY_GAP_US 3000

static u64 typing_ns;

static void report(int fd, u16 code, int value)
{
	struct input_event events[] = { { .type = EV_KEY, .code = code, .value = value },
					{ .type = EV_SYN } };
	u64 before = clock_ns(CLOCK_THREAD_CPUTIME_ID);

	if (write(fd, events, sizeof(events)) < 0)
		exit(1);
	typing_ns += clock_ns(CLOCK_THREAD_CPUTIME_ID) - before;
}

static int wait_for_signal(sd_bus *bus)
{
	for (;;) {
		CLEANUP(sd_bus_message_unrefp) sd_bus_message *message = NULL;

		if (!TRY(sd_bus_process(bus, &message)) && !TRY(sd_bus_wait(bus, 30000000)))
			return -1;
		if (message && sd_bus_message_is_signal(message, NULL, "Scanned"))
			return 0;
	}
}

static int scan(sd_bus *bus, int place, int fd, const char *digits)
{
	u64 start, latency;

	typing_ns = 0;
	for (; *digits; digits++) {
		for (int value = 1; value >= 0; value--) {
			report(fd, *digits == '0' ? KEY_0 : KEY_1 + *digits - '1', value);
			usleep(KEY_GAP_US);
		}
	}
	start = clock_ns(CLOCK_MONOTONIC);
	report(fd, KEY_ENTER, 1);
	TRY(wait_for_signal(bus));
	latency = clock_ns(CLOCK_MONOTONIC) - start;
	usleep(KEY_GAP_US);
	report(fd, KEY_ENTER, 0);
	usleep(KEY_GAP_US);
	return printf("%d %llu %llu\n", place, latency, typing_ns);
}

int main(int argc, char **argv)
{
	sd_bus *bus;

	if (argc < 4 || sd_bus_open_system(&bus) < 0 ||
	    sd_bus_match_signal(bus, NULL, NULL, NULL, NULL, "Scanned", NULL, NULL) < 0)
		return 1;
	for (long round = strtol(argv[1], NULL, 10); round > 0; round--)
		for (int i = 3; i < argc; i++)
			if (scan(bus, i - 3, (int)strtol(argv[i], NULL, 10), argv[2]) < 0)
				return 1;
	return 0;
}
