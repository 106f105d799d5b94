// SPDX-License-Identifier: MIT
#include "cli/flags/argument.h"
#include "cli/flags/decode_context.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/common/text.h"
#include "core/identifier/identifier.h"
#include "host/event/field.h"
#include "commands.h"

/* The flags' texts, or NULL. */
struct order {
	const char *date, *number, *variant;
};

static int help(void)
{
	puts("Usage: pubscan encode CODE --date DATE [OPTION]...\n"
	     "Prints GTIN+ADDON for an issue of the serial CODE, an ISSN or a GTIN.\n"
	     "\n"
	     "  --date DATE      the issue's first day\n"
	     "  --number N       its running number, where the add-on holds one\n"
	     "  --variant NN     digits 11 and 12 of a 977 code (default: the title list's, or 00)");
	decode_flags_help();
	puts("\nExamples:\n"
	     "  pubscan encode 0862-5921 --date 2026-12-18 --profile cz --periodicity daily\n"
	     "  pubscan encode 0862-5921 --date 2027-02-01 --titles titles.csv\n"
	     "  pubscan encode 9771507596044 --number 37 --periodicity numbered");
	return EXIT_SUCCESS;
}

/* Puts the variant into the ISSN or 977 code @code. */
static bool name_variant(struct decode_context *context, const char *code, const char *variant,
			 char named[GTIN_SIZE + ADDON_SIZE])
{
	const struct pubscan_event *event = context->event;

	if (pubscan_decode(context->options, code, strlen(code), context->event) < 0 ||
	    !field_find(event, "issn")) {
		message_error("%s: --variant needs an ISSN, or a code that starts with 977", code);
		return false;
	}
	snprintf(named, GTIN_SIZE, "%.10s%.2s", field_text(event, "gtin"), variant);
	identifier_add_check_digit(named);
	snprintf(strchr(named, '\0'), ADDON_SIZE, "%s", field_text(event, "addon"));
	return true;
}

static int print_barcode(struct decode_context *context, const char *code,
			 const struct order *order)
{
	int r = pubscan_encode(context->options, code, order->date, order->number, context->event);
	const char *gtin = pubscan_event_string(context->event, "gtin");
	const char *addon = pubscan_event_string(context->event, "addon");

	if (gtin && order->variant &&
	    strcmp(field_text(context->event, "variant"), order->variant) != 0) {
		message_error(
			"this issue has variant %s, as the variant holds part of its date; give that",
			field_text(context->event, "variant"));
		return EXIT_INVALID;
	}
	if (r < 0 || context->json)
		return context_print(context, r);
	if (!gtin) {
		message_error("%s: %s", code, pubscan_event_string(context->event, "error"));
		return EXIT_INVALID;
	}
	if (field_has_warning(context->event, "variant-assumed"))
		message_error(
			"price code 0 is assumed; for another, give the 13-digit code or --variant");
	printf("%s%s%s\n", gtin, addon ? "+" : "", addon ?: "");
	return EXIT_SUCCESS;
}

static int encode_order(struct decode_context *context, const char *code, struct order order)
{
	char date[CALENDAR_TEXT_SIZE], variant[3] = "", named[GTIN_SIZE + ADDON_SIZE];
	uint64_t number;

	if ((order.date && !argument_date("date", order.date, date)) ||
	    (order.variant && !argument_number("variant", order.variant, 0, 99, &number)))
		return EXIT_USAGE;
	order.date = order.date ? date : NULL;
	if (!order.variant)
		return print_barcode(context, code, &order);
	text_put_number(variant, 2, number);
	order.variant = variant;
	return name_variant(context, code, variant, named) ? print_barcode(context, named, &order) :
							     EXIT_INVALID;
}

int cmd_encode(int argc, char **argv)
{
	static const struct option options[] = {
		DECODE_FLAGS,
		{ "date", required_argument, NULL, 'd' },
		{ "number", required_argument, NULL, 'n' },
		{ "variant", required_argument, NULL, 'v' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	CLEANUP(context_close) struct decode_context context = { 0 };
	struct order order = { 0 };
	int option;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (option == 'h')
			return help();
		if (option == 'd')
			order.date = optarg;
		else if (option == 'n')
			order.number = optarg;
		else if (option == 'v')
			order.variant = optarg;
		else if (!context_take_flag(&context, option))
			return message_bad_option(option, argv);
	}
	if (argc - optind != 1)
		return message_usage("encode", "give one code");
	if (!order.date && !order.number)
		return message_usage("encode", "give the issue's --date or --number");
	return context_open(&context) ?: encode_order(&context, argv[optind], order);
}
