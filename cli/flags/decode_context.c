// SPDX-License-Identifier: MIT
#include "decode_context.h"

#include <errno.h>
#include <string.h>

#include "cli/terminal/print.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/common/date_text.h"
#include "host/common/clock_floor.h"
#include "host/settings/file.h"
#include "argument.h"

void decode_flags_help(void)
{
	printf("  --json           one JSON object a line, for programs\n"
	       "  --on DATE        the day of the scan, such as 2026-12-18 or 18.12.2026 (default: today)\n"
	       "  --profile P      whose add-on rules apply:\n"
	       "                   %s\n"
	       "  --periodicity X  daily, weekly, fortnightly, monthly, bimonthly, quarterly,\n"
	       "                   seasonal, half-yearly, annual or numbered\n"
	       "  --weekday N      of a daily: 1 (Monday) to 7, or its name\n"
	       "  --titles PATH    a title list or a folder of them, whose values win over the three\n"
	       "                   above; may be repeated (default: " TITLES_PATH ")\n"
	       "  --deliveries PATH  suppliers' notes, a file or a folder, which win over the title list\n"
	       "                   (default: " DELIVERIES_PATH ")\n"
	       "  --encoding E     of a list that is not Unicode, such as windows-1250\n"
	       "  --columns NAMES  for columns that are not recognised: 'title:Name, code:Nr.'\n"
	       "  --dates ORDER    day-first or month-first, for a table's dates such as 04/12/2026\n"
	       "  --sheet NAME     of a title list that is a workbook\n"
	       "  --ranges FILE    the International ISBN Agency's RangeMessage.xml\n"
	       "  --config FILE    the settings (default: " SETTINGS_PATH ")\n",
	       pubscan_options_expected("profile"));
}

bool context_take_flag(struct decode_context *context, int option)
{
	/* These might be thought to add up, as --titles does. */
	static const char *const one_file[FLAG_END - FLAG_JSON] = {
		[FLAG_DELIVERIES - FLAG_JSON] = "--deliveries is used; put the notes in one folder",
		[FLAG_RANGES - FLAG_JSON] = "--ranges is used",
		[FLAG_CONFIG - FLAG_JSON] = "--config is used; put the others in its folder FILE.d",
	};

	if (option < FLAG_JSON || option >= FLAG_END)
		return false;
	if (option == FLAG_TITLES && !list_paths_add(context->titles, optarg)) {
		message_error("--titles takes " LIST_PATHS_EXPECTED);
		exit(EXIT_USAGE);
	}
	if (one_file[option - FLAG_JSON] &&
	    strcmp(context_flag(context, option) ?: optarg, optarg) != 0)
		message_error("only the last %s", one_file[option - FLAG_JSON]);
	context->values[option - FLAG_JSON] = option == FLAG_TITLES ? context->titles : optarg;
	context->json |= option == FLAG_JSON;
	return true;
}

int context_check_flags(struct decode_context *context)
{
	const char *on = context_flag(context, FLAG_ON) ?: getenv(SIMULATED_DAY);
	const char *dates = context_flag(context, FLAG_DATES);

	if (dates && !date_text_order(dates)) {
		message_error("--dates cannot be '%s'; use %s", dates, date_text_orders_expected);
		return EXIT_USAGE;
	}
	if ((on && !argument_date("on", on, context->on)) ||
	    !argument_columns(context_flag(context, FLAG_COLUMNS)) ||
	    !argument_like_setting(SECTION_PUBSCAN, "language",
				   context_flag(context, FLAG_LANGUAGE)))
		return EXIT_USAGE;
	context->earliest = clock_floor();
	context->clock_unset = !(on && date_text_day(on)) && time(NULL) < context->earliest;
	if (on)
		context->values[FLAG_ON - FLAG_JSON] = context->on;
	return 0;
}

int context_open_settings(struct decode_context *context)
{
	if (context_check_flags(context) ||
	    settings_load(&context->settings, context_flag(context, FLAG_CONFIG), message_problem,
			  NULL) < 0)
		return EXIT_USAGE;
	return 0;
}

int context_open(struct decode_context *context)
{
	return context_open_settings(context) ?: context_load_lists(context);
}

int context_check_clock(struct decode_context *context, int result)
{
	return result >= 0 && context->clock_unset ?
		       pubscan_event_warn(context->event, "clock-unset") :
		       result;
}

int context_print(struct decode_context *context, int result)
{
	if (result < 0) {
		message_error("cannot decode: %s", strerror(-result));
		return EXIT_USAGE;
	}
	print_event(stdout, context->event, context->json);
	return strcmp(pubscan_event_string(context->event, "kind"), "invalid") ? 0 : EXIT_INVALID;
}
