/* SPDX-License-Identifier: MIT */
/* Remedies that more than one command gives. */
#ifndef CLI_TERMINAL_ADVICE_H
#define CLI_TERMINAL_ADVICE_H

#define ADVICE_ADDONS                                                                        \
	"In the scanner's manual, scan the setting that turns on 2- and 5-digit add-ons\n"   \
	"(\"supplementals\", \"addenda\", \"P2/P5\") as optional or \"autodiscriminate\".\n" \
	"'pubscan label --test-sheet -o sheet.svg' makes a page to try it on."

#endif
