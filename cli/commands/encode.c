// SPDX-License-Identifier: MIT
#include <errno.h>

#include "cli/flags/decode_context.h"
#include "cli/terminal/exit_status.h"
#include "cli/terminal/message.h"
#include "host/event/field.h"
#include "commands.h"

static int help(void)
{
	puts("Usage: pubscan encode CODE --date DATE [OPTION]...\n"
	     "Prints GTIN+ADDON for an issue of the serial CODE, an ISSN or a GTIN.\n"
	     "\n"
	     "  --date DATE      the issue's first day, as YYYY-MM-DD\n"
	     "  --number N       its running number, where the add-on holds one");
	decode_flags_help();
	puts("\nExamples:\n"
	     "  pubscan encode 0862-5921 --date 2026-12-18 --profile cz --periodicity daily\n"
	     "  pubscan encode 0862-5921 --date 2027-02-01 --titles titles.csv\n"
	     "  pubscan encode 9771507596044 --number 37 --periodicity numbered");
	return EXIT_SUCCESS;
}

static int print_barcode(struct decode_context *context, const char *code, const char *date,
			 const char *number)
{
	int r = pubscan_encode(context->options, code, date, number, context->event);
	const char *gtin = pubscan_event_string(context->event, "gtin");
	const char *addon = pubscan_event_string(context->event, "addon");

	if (r == -EINVAL) {
		message_error("--date cannot be '%s'; use %s", date,
			      pubscan_options_expected("on"));
		return EXIT_USAGE;
	}
	if (r < 0 || context->json)
		return context_print(context, r);
	if (!gtin) {
		message_error("%s: %s", code, pubscan_event_string(context->event, "error"));
		return EXIT_INVALID;
	}
	if (field_has_warning(context->event, "variant-assumed"))
		message_error("price code 0 is assumed; for another, give the 13-digit code");
	printf("%s%s%s\n", gtin, addon ? "+" : "", addon ?: "");
	return EXIT_SUCCESS;
}

int cmd_encode(int argc, char **argv)
{
	static const struct option options[] = {
		DECODE_FLAGS,
		{ "date", required_argument, NULL, 'd' },
		{ "number", required_argument, NULL, 'n' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	CLEANUP(context_close) struct decode_context context = { 0 };
	const char *date = NULL, *number = NULL;
	int option;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (option == 'h')
			return help();
		if (option == 'd')
			date = optarg;
		else if (option == 'n')
			number = optarg;
		else if (!context_take_flag(&context, option))
			return message_bad_option(option, argv);
	}
	if (argc - optind != 1)
		return message_usage("encode", "give one code");
	if (!date && !number)
		return message_usage("encode", "give the issue's --date or --number");
	return context_open(&context) ?: print_barcode(&context, argv[optind], date, number);
}
