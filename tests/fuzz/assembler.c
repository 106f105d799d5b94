// SPDX-License-Identifier: MIT
/* The first byte chooses settings. Of the rest, most are data, and some say what happens next. */
#include <linux/input-event-codes.h>

#include "core/stream/keys.h"
#include "host/settings/framing.h"
#include "fuzz.h"

static void start(struct pubscan_stream *stream, u8 choice)
{
	static struct pubscan_framing french;
	struct scanner_settings settings = {
		.layout = "fr",
		.idle_ms = 250,
		.addon_wait_ms = choice & 1 ? 0 : 80,
		.terminated = choice & 2,
		.code_id_after = choice & 4,
		.prefix = { choice & 8 ? 2 : 0, "\2<" },
		.suffix = choice & 16 ? (struct pubscan_affix){ 2, ">\r" } :
					(struct pubscan_affix){ 3, "777" },
		.code_id = (choice >> 5) % (CODE_ID_DATALOGIC + 1),
	};
	struct pubscan_framing framing;

	if (!french.idle_ms)
		framing_build(&settings, PUBSCAN_TRANSPORT_KEYBOARD, &french);
	framing_build(&settings, PUBSCAN_TRANSPORT_SERIAL, &framing);
	memcpy(framing.keymap, french.keymap, sizeof(framing.keymap));
	memset(stream, 0, sizeof(*stream));
	pubscan_stream_init(stream, &framing, PUBSCAN_TRANSPORT_KEYBOARD, check_record, NULL);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct pubscan_stream stream;
	struct pubscan_keys keys = { 0 };
	bool as_keys = false;
	u64 now = 1;

	start(&stream, size ? *data : 0);
	for (size_t i = 1; i < size; i++) {
		u8 byte = data[i];

		if (byte == 0xff)
			as_keys = !as_keys;
		else if (byte == 0xfe)
			now += 90 * PUBSCAN_NS_PER_MS;
		else if (byte == 0xfd)
			pubscan_keys_event(&keys, &stream, EV_SYN, SYN_DROPPED, 0, now);
		else if (byte == 0xfc)
			pubscan_stream_cut(&stream);
		else if (byte == 0xfb && i < 16)
			for (int n = 0; n < PUBSCAN_RAW_MAX - 2; n++)
				pubscan_stream_bytes(&stream, (const u8 *)"7", 1, now);
		else if (!as_keys)
			pubscan_stream_bytes(&stream, &byte, 1, now);
		else
			pubscan_keys_event(&keys, &stream, byte ? EV_KEY : EV_SYN,
					   byte == 0x7f ? KEY_MAX : byte & 0x7f, byte < 0x80, now);
	}
	/* Silence ends everything, and no damage outlasts it. */
	now += 1000 * PUBSCAN_NS_PER_MS;
	pubscan_stream_advance(&stream, now);
	assert(!pubscan_stream_deadline(&stream));
	pubscan_event_clear(shared_event());
	pubscan_stream_bytes(&stream, (const u8 *)"977086259200551\r", 16, now);
	assert(strcmp(pubscan_event_string(shared_event(), "addon"), "51") == 0);
	return 0;
}
