/* SPDX-License-Identifier: MIT */
/* What a simulation runs on: a private bus, the real daemon, and a pty as its scanner. */
#ifndef CLI_COMMANDS_SIMULATE_STAGE_H
#define CLI_COMMANDS_SIMULATE_STAGE_H

#include "cli/flags/decode_context.h"

/**
 * struct stage - one simulation
 * @folder: has the bus's socket and the FIFO
 * @fifo: where the command writes its scans
 * @pty: the scanner's end; @port is the daemon's
 */
struct stage {
	char folder[64];
	int fifo, pty, port;
	pid_t bus, daemon;
};

/* Sets the environment for the command, and waits until scans are read. False, having said why. */
bool stage_open(struct stage *stage, const struct decode_context *flags);

/* Ends every child process too. */
void stage_close(struct stage *stage);

#endif
