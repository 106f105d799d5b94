// SPDX-License-Identifier: MIT
#include "decoder.h"

#include <errno.h>
#include <string.h>

#include "host/settings/file.h"
#include "commands.h"
#include "message.h"
#include "print.h"

static const struct option options[] = { DECODER_OPTIONS };

void decoder_help(void)
{
	printf("  --json           one JSON object a line, for programs\n"
	       "  --on DATE        the day of the scan, as YYYY-MM-DD (default: today)\n"
	       "  --profile P      whose add-on rules apply:\n"
	       "                   %s\n"
	       "  --periodicity X  daily, weekly, fortnightly, monthly, bimonthly, quarterly,\n"
	       "                   seasonal, half-yearly, annual or numbered\n"
	       "  --weekday N      of a daily: 1 (Monday) to 7, or its name\n"
	       "  --titles FILE    the title list, whose values win over the three above\n"
	       "                   (default: " TITLES_PATH ")\n"
	       "  --encoding E     of a title list that is not Unicode, such as windows-1250\n"
	       "  --ranges FILE    the International ISBN Agency's RangeMessage.xml\n"
	       "  --config FILE    the settings (default: " SETTINGS_PATH ")\n",
	       pubscan_options_expected("profile"));
}

bool decoder_take_option(struct decoder *decoder, int option)
{
	if (option < DECODER_JSON || option >= DECODER_END)
		return false;
	decoder->values[option - DECODER_JSON] = optarg;
	decoder->json |= option == DECODER_JSON;
	return true;
}

const char *decoder_name(enum decoder_option option)
{
	return options[option - DECODER_JSON].name;
}

const char *decoder_value(const struct decoder *decoder, enum decoder_option option)
{
	return decoder->values[option - DECODER_JSON];
}

/* Passes on the flags that the library knows by the same name. */
static bool set_options(struct decoder *decoder)
{
	for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
		const char *name = options[i].name, *value = decoder_value(decoder, options[i].val);

		if (value && pubscan_options_set(decoder->options, name, value) == -EINVAL) {
			message_error("--%s cannot be '%s'; use %s", name, value,
				      pubscan_options_expected(name));
			return false;
		}
	}
	return true;
}

int decoder_open(struct decoder *decoder)
{
	const struct lists_overrides overrides = {
		.titles = decoder_value(decoder, DECODER_TITLES),
		.encoding = decoder_value(decoder, DECODER_ENCODING),
		.ranges = decoder_value(decoder, DECODER_RANGES),
	};
	const char *config = decoder_value(decoder, DECODER_CONFIG);
	int r;

	if (settings_load(&decoder->settings, config, message_problem, NULL) < 0 ||
	    lists_load(&decoder->lists, decoder->settings, &overrides, message_problem, NULL) < 0)
		return EXIT_USAGE;
	r = lists_make_options(&decoder->lists, time(NULL), &decoder->options);
	if (r >= 0)
		r = pubscan_event_new(&decoder->event);
	if (r < 0)
		message_error("cannot start: %s", strerror(-r));
	return r >= 0 && set_options(decoder) ? 0 : EXIT_USAGE;
}

void decoder_set_time(struct decoder *decoder, time_t time)
{
	if (!decoder_value(decoder, DECODER_ON))
		options_set_local_day(decoder->options, time);
}

int decoder_print(struct decoder *decoder, int result)
{
	if (result < 0) {
		message_error("cannot decode: %s", strerror(-result));
		return EXIT_USAGE;
	}
	print_event(stdout, decoder->event, decoder->json);
	return strcmp(pubscan_event_string(decoder->event, "kind"), "invalid") ? 0 : EXIT_INVALID;
}

void decoder_close(struct decoder *decoder)
{
	pubscan_event_free(decoder->event);
	pubscan_options_free(decoder->options);
	lists_clear(&decoder->lists);
	settings_free(decoder->settings);
	*decoder = (struct decoder){ 0 };
}
