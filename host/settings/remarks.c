// SPDX-License-Identifier: MIT
#include "remarks.h"

#include <stdarg.h>
#include <string.h>

#include "core/identifier/local_codes.h"

void remarks_tell(const struct remarks *remarks, bool is_note, struct place place,
		  const char *remedy, const char *format, ...)
{
	pubscan_problem_fn hear = is_note ? remarks->reporter->note : remarks->reporter->report;
	char cause[CAUSE_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	if (hear)
		hear(remarks->reporter->data, place.path, place.line, cause, remedy);
}

static void on_local_codes(struct remarks *remarks, const char *rules, struct place place)
{
	if (local_codes_have_odd_marks(rules))
		remarks_tell(
			remarks, true, place,
			"write # for a digit, or a * at the end for all the rest",
			"in local_codes only # and a pattern's last * stand for other characters");
	if (!local_codes_keep_all(rules, remarks->local_codes))
		remarks_tell(remarks, true, place, "repeat those that are still wanted",
			     "this takes the place of the earlier local_codes, '%s'",
			     remarks->local_codes);
	memcpy(remarks->local_codes, rules, SETTING_MAX);
}

void remarks_on_value(struct remarks *remarks, const struct settings *settings, const char *name,
		      struct place place)
{
	if (strcasecmp(name, "profile") == 0)
		remarks->profile = place;
	if (strcasecmp(name, "local_codes") == 0)
		on_local_codes(remarks, settings->local_codes, place);
}

void remarks_on_whole(const struct remarks *remarks, const struct settings *settings)
{
	if (strcasecmp(settings->language, "uk") == 0 && strcasecmp(settings->profile, "uk") == 0)
		remarks_tell(remarks, true, remarks->profile,
			     "write 'profile = ua' for Ukraine's, or 'profile = gb' if it is meant",
			     "'language = uk' is Ukrainian, but 'profile = uk' is Britain's rules");
}
