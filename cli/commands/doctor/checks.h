/* SPDX-License-Identifier: MIT */
/* The checks of `pubscan doctor`, and how they speak. */
#ifndef CLI_COMMANDS_DOCTOR_CHECKS_H
#define CLI_COMMANDS_DOCTOR_CHECKS_H

#include "host/common/util.h"
#include "host/event/bus.h"

/**
 * struct checkup - one run
 * @check: what the lines are about just now
 * @error: set if the daemon does not answer
 * @in_force: its answer to GetLists, or empty
 * @settings: from check_files(), and partial if they are faulty; NULL without memory
 */
struct checkup {
	bool json;
	const char *check;
	unsigned int problems;
	sd_bus *bus;
	sd_bus_error error;
	struct pubscan_event *in_force;
	struct settings *settings;
};

enum level {
	LEVEL_OK,
	/* Something that may or may not be a problem. */
	LEVEL_NOTE,
	LEVEL_PROBLEM,
};

/* @remedy may have several lines, or be "". */
PRINTF(4, 5)
void report(struct checkup *checkup, enum level level, const char *remedy, const char *format, ...);

#define report_fine(checkup, ...) report(checkup, LEVEL_OK, "", __VA_ARGS__)
#define report_note(checkup, ...) report(checkup, LEVEL_NOTE, __VA_ARGS__)
#define report_problem(checkup, ...) report(checkup, LEVEL_PROBLEM, __VA_ARGS__)

/* What the daemon has said of the current check, such as its "hash"; or "". */
const char *checkup_fact(const struct checkup *checkup, const char *name);

/* Comes first, as it starts the daemon, and that loads the module. It says nothing yet. */
void checkup_ask_daemon(struct checkup *checkup, bool session);

/* The clock, the settings and the lists, and whether those are in force. @config may be NULL. */
void check_files(struct checkup *checkup, const char *config);
void check_unlisted_devices(struct checkup *checkup);
void check_module(struct checkup *checkup);
/* The daemon, and through it each scanner. */
void check_daemon(struct checkup *checkup);

#endif
