/* SPDX-License-Identifier: MIT */
/* The `template` setting: text with {field} places, such as "{code}\t{issue_start|}\n". */
#ifndef HOST_KEYBOARD_TEMPLATE_H
#define HOST_KEYBOARD_TEMPLATE_H

#include <pubscan.h>

#include "host/common/util.h"

/* Bytes in a template, with its NUL. */
#define TEMPLATE_MAX 200
#define TEMPLATE_FAULT_SIZE (TEMPLATE_MAX + 100)

/* What a template may hold, for an error message. */
extern const char template_expected[];

/* If it is false, @fault says at which character, and why. */
bool template_check(const char *template, char fault[TEMPLATE_FAULT_SIZE]);

/*
 * The text to type for @event, to be freed; NULL without memory. Only the template itself can put
 * a control character in it. A scan that does not fit is typed as it came, with the template's
 * closing Enter or Tab. If that is for lack of a field, @unmet is the place; else it is "".
 */
char *template_expand(const char *template, const struct pubscan_event *event,
		      char unmet[TEMPLATE_MAX]);

#endif
