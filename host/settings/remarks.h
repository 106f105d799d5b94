/* SPDX-License-Identifier: MIT */
/* Telling of a place in the settings, and of values that are valid but seldom meant. */
#ifndef HOST_SETTINGS_REMARKS_H
#define HOST_SETTINGS_REMARKS_H

#include "settings.h"

#define CAUSE_SIZE (3 * SETTING_MAX)

/* @report gets each fault, and @note what is only odd. Both may be NULL. */
struct settings_reporter {
	pubscan_problem_fn report, note;
	void *data;
};

struct place {
	const char *path;
	unsigned long line;
};

/* Starts zeroed, but for the @reporter. The others are of the values so far. */
struct remarks {
	const struct settings_reporter *reporter;
	struct place profile;
	char local_codes[SETTING_MAX];
};

PRINTF(5, 6)
void remarks_tell(const struct remarks *remarks, bool is_note, struct place place,
		  const char *remedy, const char *format, ...);

/* For the setting @name, which has just been set. */
void remarks_on_value(struct remarks *remarks, const struct settings *settings, const char *name,
		      struct place place);

/* For values that are odd only together. */
void remarks_on_whole(const struct remarks *remarks, const struct settings *settings);

#endif
