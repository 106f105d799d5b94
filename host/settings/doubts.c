// SPDX-License-Identifier: MIT
#include "doubts.h"

/* Time for a program that was restarted to fetch its scans. */
#define CAREFUL_FORGET_S 30

void doubts_guard_cards(struct settings *settings, unsigned int guards)
{
	if (guards & GUARD_CARDS) {
		settings->cards_in_doubt = true;
		settings->infer_periodicity = false;
	}
	if (guards & GUARD_FORGETTING &&
	    (!settings->forget_text_seconds || settings->forget_text_seconds > CAREFUL_FORGET_S))
		settings->forget_text_seconds = CAREFUL_FORGET_S;
}

bool doubts_guard_scanner(struct settings *settings, struct scanner_settings *scanner,
			  unsigned int guards)
{
	if (guards & GUARD_KEYBOARD)
		scanner->keyboard = KEYBOARD_OFF;
	if (guards & GUARD_IGNORING)
		scanner->ignore = true;
	if (!(guards & GUARD_DEVICE))
		return true;
	/* Its scanner, if that is a listed one, now goes by the defaults. */
	if (scanner->keyboard != KEYBOARD_PASS && scanner->keyboard != settings->defaults.keyboard)
		settings->defaults.keyboard = KEYBOARD_OFF;
	return false;
}
