// SPDX-License-Identifier: MIT
#include "pulse.h"

#define EVERY_NS NS_PER_S
#define ANSWER_US 2000000

static int on_answer(sd_bus_message *reply, void *data, sd_bus_error *error)
{
	struct pulse *pulse = data;

	(void)error;
	pulse->silent = sd_bus_message_is_method_error(reply, NULL);
	pulse->ping = sd_bus_slot_unref(pulse->ping);
	return 1;
}

void pulse_take(struct pulse *pulse, sd_bus *bus)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
	u64 now = clock_ns(CLOCK_MONOTONIC);

	if (pulse->ping || now < pulse->next_ns)
		return;
	pulse->next_ns = now + EVERY_NS;
	if (sd_bus_message_new_method_call(bus, &call, BUS_NAME, BUS_ROOT,
					   "org.freedesktop.DBus.Peer", "Ping") >= 0 &&
	    sd_bus_message_set_auto_start(call, false) >= 0)
		sd_bus_call_async(bus, &pulse->ping, call, on_answer, pulse, ANSWER_US);
}

void pulse_stop(struct pulse *pulse)
{
	sd_bus_slot_unref(pulse->ping);
	*pulse = (struct pulse){ 0 };
}
