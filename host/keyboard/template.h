/* SPDX-License-Identifier: MIT */
/* The `template` setting: text with {field} places, such as "{gtin}\n". */
#ifndef HOST_KEYBOARD_TEMPLATE_H
#define HOST_KEYBOARD_TEMPLATE_H

#include <pubscan.h>

#include "host/common/util.h"

/* Bytes in a template, with its NUL. */
#define TEMPLATE_MAX 200

/* What a template may hold, for an error message. */
extern const char template_expected[];

bool template_is_valid(const char *template);

/* Finds the first @name after a brace that is no field, or that @event lacks if it is not NULL. */
bool template_find_unmet(const char *template, const struct pubscan_event *event,
			 char name[TEMPLATE_MAX]);

/*
 * The text to type for @event, to be freed; NULL without memory. Only the template itself can put
 * a control character in it. Where the event is uncertain or lacks a field, it is the scan as it
 * came, with the template's closing Enter or Tab.
 */
char *template_expand(const char *template, const struct pubscan_event *event);

#endif
