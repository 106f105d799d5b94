/* SPDX-License-Identifier: MIT */
/* From one burst to the settings that read it. */
#ifndef CLI_COMMANDS_LEARN_ANALYSE_H
#define CLI_COMMANDS_LEARN_ANALYSE_H

#include "host/settings/settings.h"
#include "burst.h"

/**
 * struct finding - a code from a scanner
 * @settings: the given ones, changed to fit
 * @record: the scan, without its raw bytes
 * @ending: for people, such as "Enter"; NULL if it ends in silence
 * @layouts_alike: the other layouts that fit as well, as ", be, cz"
 */
struct finding {
	struct scanner_settings settings;
	const char *ending;
	char layouts_alike[64];
	struct pubscan_record record;
};

/* False unless @burst is a valid code at a scanner's speed. Tries the layout of @given first. */
bool analyse(const struct burst *burst, unsigned int transport,
	     const struct scanner_settings *given, struct finding *finding);

#endif
