// SPDX-License-Identifier: MIT
#include <errno.h>

#include "host/event/field.h"
#include "commands.h"
#include "decoder.h"
#include "message.h"

static int help(void)
{
	puts("Usage: pubscan encode CODE --date DATE [OPTION]...\n"
	     "Prints GTIN+ADDON for an issue of the serial CODE, an ISSN or a GTIN.\n"
	     "\n"
	     "  --date DATE      the issue's first day, as YYYY-MM-DD\n"
	     "  --number N       its running number, where the add-on holds one");
	decoder_help();
	puts("\nExamples:\n"
	     "  pubscan encode 0862-5921 --date 2026-12-18 --profile cz --periodicity daily\n"
	     "  pubscan encode 0862-5921 --date 2027-02-01 --titles titles.csv\n"
	     "  pubscan encode 9771507596044 --number 37 --periodicity numbered");
	return EXIT_SUCCESS;
}

static int encode(struct decoder *decoder, const char *code, const char *date, const char *number)
{
	int r = pubscan_encode(decoder->options, code, date, number, decoder->event);
	const char *gtin = pubscan_event_string(decoder->event, "gtin");
	const char *addon = pubscan_event_string(decoder->event, "addon");

	if (r == -EINVAL) {
		message_error("--date cannot be '%s'; use %s", date,
			      pubscan_options_expected("on"));
		return EXIT_USAGE;
	}
	if (r < 0 || decoder->json)
		return decoder_print(decoder, r);
	if (!gtin) {
		message_error("%s: %s", code, pubscan_event_string(decoder->event, "error"));
		return EXIT_INVALID;
	}
	if (field_has_warning(decoder->event, "variant-assumed"))
		message_error("price code 0 is assumed; for another, give the 13-digit code");
	printf("%s%s%s\n", gtin, addon ? "+" : "", addon ?: "");
	return EXIT_SUCCESS;
}

int cmd_encode(int argc, char **argv)
{
	static const struct option options[] = {
		DECODER_OPTIONS,
		{ "date", required_argument, NULL, 'd' },
		{ "number", required_argument, NULL, 'n' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	CLEANUP(decoder_close) struct decoder decoder = { 0 };
	const char *date = NULL, *number = NULL;
	int option;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (option == 'h')
			return help();
		if (option == 'd')
			date = optarg;
		else if (option == 'n')
			number = optarg;
		else if (!decoder_take_option(&decoder, option))
			return message_bad_option(option, argv);
	}
	if (argc - optind != 1)
		return message_usage("encode", "give one code");
	if (!date && !number)
		return message_usage("encode", "give the issue's --date or --number");
	return decoder_open(&decoder) ?: encode(&decoder, argv[optind], date, number);
}
