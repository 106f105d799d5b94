// SPDX-License-Identifier: MIT
#include "cli/recording/player.h"
#include "host/settings/framing.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static const struct scanner_settings settings = { .layout = "de",
							  .idle_ms = 250,
							  .addon_wait_ms = 80 };
	static struct pubscan_framing framing;
	struct playback playback = { .framing = &framing,
				     .serial = size % 8 == 7,
				     .sink = check_record };

	if (!framing.idle_ms)
		framing_build(&settings, PUBSCAN_TRANSPORT_KEYBOARD, &framing);
	player_play(&playback, (const char *)data, size);
	return 0;
}
