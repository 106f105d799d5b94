// SPDX-License-Identifier: MIT
#include "pulse.h"

#define EVERY_NS NS_PER_S
#define ANSWER_NS (2 * NS_PER_S)

static int on_answer(sd_bus_message *reply, void *data, sd_bus_error *error)
{
	struct pulse *pulse = data;

	/* An error is the bus's word that the daemon has gone, which is no silence. */
	(void)reply, (void)error;
	pulse->silent = false;
	pulse->ping = sd_bus_slot_unref(pulse->ping);
	return 1;
}

bool pulse_take(struct pulse *pulse, sd_bus *bus)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
	u64 now = clock_ns(CLOCK_MONOTONIC);

	if (pulse->ping && !pulse->silent && now > pulse->sent_ns + ANSWER_NS) {
		pulse->silent = true;
		return true;
	}
	if (pulse->ping || now < pulse->sent_ns + EVERY_NS)
		return false;
	pulse->sent_ns = now;
	if (sd_bus_message_new_method_call(bus, &call, BUS_NAME, BUS_ROOT,
					   "org.freedesktop.DBus.Peer", "Ping") >= 0 &&
	    sd_bus_message_set_auto_start(call, false) >= 0)
		sd_bus_call_async(bus, &pulse->ping, call, on_answer, pulse, UINT64_MAX);
	return false;
}

void pulse_stop(struct pulse *pulse)
{
	sd_bus_slot_unref(pulse->ping);
	*pulse = (struct pulse){ 0 };
}
