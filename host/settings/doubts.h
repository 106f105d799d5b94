/* SPDX-License-Identifier: MIT */
/* What stands in for a faulty line that may have kept a scanner quiet or a card private. */
#ifndef HOST_SETTINGS_DOUBTS_H
#define HOST_SETTINGS_DOUBTS_H

#include "values.h"

/* Takes the careful side for those of the @guards in doubt that are the whole machine's. */
void doubts_guard_cards(struct settings *settings, unsigned int guards);

/* The same for a @scanner's own section. False if that section cannot be used. */
bool doubts_guard_scanner(struct settings *settings, struct scanner_settings *scanner,
			  unsigned int guards);

#endif
