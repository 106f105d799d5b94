// SPDX-License-Identifier: MIT
#include "argument.h"

#include <ctype.h>
#include <inttypes.h>

#include "cli/terminal/message.h"
#include "host/settings/values.h"

bool argument_number(const char *flag, const char *value, uint64_t min, uint64_t max,
		     uint64_t *number)
{
	char *end;

	*number = strtoull(value, &end, 10);
	if (isdigit((u8)*value) && !*end && *number >= min && *number <= max)
		return true;
	message_error("--%s cannot be '%s'; use a whole number from %" PRIu64 " to %" PRIu64, flag,
		      value, min, max);
	return false;
}

bool argument_setting(const char *name, const char *value, struct scanner_settings *settings)
{
	const struct setting *setting = setting_find(SECTION_SCANNER, name);
	char expected[2 * SETTING_MAX];

	if (!value || setting_parse(setting, value, settings))
		return true;
	setting_describe(setting, expected, sizeof(expected));
	message_error("--%s cannot be '%s'; use %s", name, value, expected);
	return false;
}
