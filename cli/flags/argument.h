/* SPDX-License-Identifier: MIT */
/* Flags' values. Each function is false, having printed the cause, for a wrong one. */
#ifndef CLI_FLAGS_ARGUMENT_H
#define CLI_FLAGS_ARGUMENT_H

#include "core/common/calendar.h"
#include "host/settings/values.h"

bool argument_number(const char *flag, const char *value, uint64_t min, uint64_t max,
		     uint64_t *number);

/* A day as people write it, or today, yesterday or tomorrow. */
bool argument_date(const char *flag, const char *value, char date[CALENDAR_TEXT_SIZE]);

/* The value of --columns, --counts or --statuses; or NULL. */
bool argument_columns(const char *value);
bool argument_counts(const char *value);
bool argument_statuses(const char *value);

/* A flag that has the name of a scanner's setting. A NULL @value changes nothing. */
bool argument_setting(const char *name, const char *value, struct scanner_settings *settings);

/* For a flag that stands for the setting of that @name. */
bool argument_like_setting(enum section section, const char *name, const char *value);

#endif
