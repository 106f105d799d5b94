/* SPDX-License-Identifier: MIT */
/* Plays a recording into the assembler. */
#ifndef CLI_RECORDING_PLAYER_H
#define CLI_RECORDING_PLAYER_H

#include "core/stream/stream.h"

#define RECORDING_SIZE_MAX (256 * 1024 * 1024UL)

/**
 * struct playback - one run
 * @serial: a file that is no timed recording is a serial port's raw bytes
 * @counters: out: the sum over the recording's devices
 * @line: out: where the fault is, or 0
 */
struct playback {
	const struct pubscan_framing *framing;
	bool serial;
	pubscan_sink_fn sink;
	void *data;
	struct pubscan_counters counters;
	unsigned long line;
};

/* Returns NULL, or what is wrong. The scans before a fault are delivered. */
const char *player_play(struct playback *playback, const char *bytes, size_t len);

#endif
