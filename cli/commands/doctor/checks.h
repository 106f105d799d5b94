/* SPDX-License-Identifier: MIT */
/* The checks of `pubscan doctor`, and how they speak. */
#ifndef CLI_COMMANDS_DOCTOR_CHECKS_H
#define CLI_COMMANDS_DOCTOR_CHECKS_H

#include "host/common/util.h"

struct checkup {
	unsigned int problems;
	/* From check_files(); NULL if they are faulty. */
	struct settings *settings;
};

PRINTF(1, 2) void report_fine(const char *format, ...);

/* Something that may or may not be a problem. */
PRINTF(1, 2) void report_note(const char *format, ...);

/* @remedy is our own text, and may have several lines. */
PRINTF(3, 4)
void report_problem(struct checkup *checkup, const char *remedy, const char *format, ...);

/* The clock, the settings, the title list and the ISBN ranges. @config may be NULL. */
void check_files(struct checkup *checkup, const char *config);
void check_unlisted_devices(const struct checkup *checkup);
void check_module(struct checkup *checkup);
/* The daemon, and through it each scanner. */
void check_daemon(struct checkup *checkup, bool session);

#endif
