// SPDX-License-Identifier: MIT
/* A descriptor and then reports, each after a byte that gives its length. */
#include "core/stream/hidpos.h"

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static const struct pubscan_framing framing = { .idle_ms = 250, .addon_wait_ms = 80 };
	static struct pubscan_stream stream;
	struct pubscan_hidpos pos;
	bool parsed = false;

	memset(&stream, 0, sizeof(stream));
	pubscan_stream_init(&stream, &framing, PUBSCAN_TRANSPORT_HIDPOS, check_record, NULL);
	for (size_t at = 0; at < size && data[at] < size - at; at += 1 + data[at]) {
		/* A copy of its own, so that the sanitizer sees a read past the end. */
		CLEANUP(freep) u8 *part = memcpy(malloc(data[at]), data + at + 1, data[at]);

		if (parsed)
			pubscan_hidpos_report(&pos, &stream, part, data[at], 1);
		else
			parsed = pubscan_hidpos_parse(&pos, 0x0c2e, part, data[at]);
	}
	for (u32 triggers = 0; parsed && triggers < 16; triggers++) {
		u8 report[PUBSCAN_TRIGGER_MAX];
		size_t len = pubscan_hidpos_trigger(&pos, triggers, report);

		assert(len <= sizeof(report));
	}
	pubscan_stream_cut(&stream);
	return 0;
}
