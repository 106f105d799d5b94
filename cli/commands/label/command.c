// SPDX-License-Identifier: MIT
#include <ctype.h>

#include "cli/commands/commands.h"
#include "cli/flags/argument.h"
#include "cli/flags/decode_context.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/issue/profile.h"
#include "host/event/field.h"
#include "page.h"
#include "save.h"

#define LENGTH_MAX 1000

/* The flags' texts, or NULL. */
struct order {
	const char *output, *module, *gap, *cover, *kind, *at;
	bool test_sheet;
};

static int help(void)
{
	printf("Usage: pubscan label GTIN[+ADDON] -o FILE [OPTION]...\n"
	       "   or: pubscan label GTIN[+ADDON] --cover WxH --kind KIND [--at X,Y] [-o FILE]\n"
	       "   or: pubscan label --test-sheet -o FILE\n"
	       "Draws an EAN-13, UPC-A or UPC-E with its add-on, at true size. Lengths are in mm.\n"
	       "\n"
	       "  -o FILE          ending in .svg, .eps or .png\n"
	       "  --module X       the narrow bar's width, 0.264 to 0.66 (default: 0.33)\n"
	       "  --gap N          modules before the add-on, 7 to 12 (default: 9)\n"
	       "  --cover WxH      say where it goes on this cover; FILE is then the proof\n"
	       "  --kind KIND      %s\n"
	       "  --at X,Y         check this place: from the left and the bottom edge\n"
	       "  --test-sheet     an A4 page to print and scan when setting up a scanner\n"
	       "  --profile P      whose limits apply; also decode's --titles and --ranges\n"
	       "\n"
	       "Examples:\n"
	       "  pubscan label 9770862592005+26352 -o label.svg\n"
	       "  pubscan label 9780306406157+51299 --cover 148x210 --kind book -o proof.png\n"
	       "  pubscan label --test-sheet -o sheet.svg\n",
	       rules_kinds_expected);
	return EXIT_SUCCESS;
}

/* Reads lengths with the character @between them; @second is NULL where there is only one. */
static bool read_lengths(const char *flag, const char *text, char between, double *first,
			 double *second)
{
	double *lengths[] = { first, second, NULL };
	const char *at = text;

	for (double **length = lengths; *length; length++) {
		char *end, number[16];

		/* Alone, strtod() would take 0x210 for hexadecimal. */
		snprintf(number, sizeof(number), "%.*s",
			 (int)strspn(at, between == ',' ? "0123456789." : "0123456789.,"), at);
		if (strchr(number, ','))
			*strchr(number, ',') = '.';
		**length = strtod(number, &end);
		at += end - number;
		at += strspn(at, " ");
		at += strncasecmp(at, "mm", 2) == 0 ? 2 : 0;
		if (end == number || **length > LENGTH_MAX ||
		    tolower((u8)*at++) != (length[1] ? between : '\0')) {
			message_error("--%s cannot be '%s'; use millimetres up to %d, as in %s",
				      flag, text, LENGTH_MAX,
				      !second	     ? "0.33" :
				      between == 'x' ? "148x210" :
						       "10,12.5");
			return false;
		}
	}
	return true;
}

static const struct rules *find_rules(const struct decode_context *context)
{
	const char *name = pubscan_event_string(context->event, "profile") ?:
				   context_flag(context, FLAG_PROFILE)	   ?:
				   context->settings->profile;
	const struct profile *profile = profile_find(name);

	return rules_find(profile ? profile->name :
				    profile_market(field_text(context->event, "gtin"))->profile);
}

static int save_output(const struct order *order, const struct drawing *drawing)
{
	return !order->output || drawing_save(drawing, order->output) ? EXIT_SUCCESS : EXIT_USAGE;
}

static int place_on_cover(const struct order *order, const struct rules *rules,
			  const struct barcode *barcode)
{
	CLEANUP(drawing_clear) struct drawing drawing = { 0 };
	struct cover cover = { .kind = rules_find_kind(order->kind ?: "") };

	if (!cover.kind)
		return message_usage("label", "--cover needs a --kind: %s", rules_kinds_expected);
	if (!read_lengths("cover", order->cover, 'x', &cover.width, &cover.height))
		return EXIT_USAGE;
	rules_place(&cover, barcode);
	if (order->at && !read_lengths("at", order->at, ',', &cover.x, &cover.y))
		return EXIT_USAGE;
	if (!rules_check_place(rules, &cover, barcode))
		return EXIT_INVALID;
	printf("%s, %s: %.2f mm from the left edge and %.2f mm from the bottom%s.\n"
	       "With its quiet zones the symbol takes %.2f x %.2f mm.\n",
	       cover.kind->page, cover.kind->corner, cover.x, cover.y,
	       order->at ? " is allowed" : "", barcode_width(barcode), barcode_height(barcode));
	page_proof(&drawing, &cover, barcode);
	return save_output(order, &drawing);
}

/* The code cannot be meant as text. With "GTIN" before it, the library says what is wrong. */
static int decode_as_gtin(struct decode_context *context, const char *code)
{
	char labelled[64];

	TRY(pubscan_decode(context->options, code, strlen(code), context->event));
	if (!field_equals(context->event, "kind", "text") ||
	    field_find(context->event, "alternatives"))
		return 0;
	snprintf(labelled, sizeof(labelled), "GTIN %s", code);
	return pubscan_decode(context->options, labelled, strlen(labelled), context->event);
}

static int make_label(const struct order *order, struct decode_context *context, const char *code)
{
	CLEANUP(drawing_clear) struct drawing drawing = { 0 };
	int r = decode_as_gtin(context, code);
	uint64_t gap = GAP_DEFAULT;
	struct barcode barcode;
	const char *fault = r < 0 ? strerror(-r) : barcode_from_event(&barcode, context->event);

	if (fault) {
		message_error("%s: %s", code, fault);
		return EXIT_INVALID;
	}
	if ((order->module && !read_lengths("module", order->module, 0, &barcode.module, NULL)) ||
	    (order->gap && !argument_number("gap", order->gap, 0, 99, &gap)))
		return EXIT_USAGE;
	barcode.gap = (int)gap;
	if (!rules_check_size(find_rules(context), &barcode))
		return EXIT_INVALID;
	if (field_find(context->event, "isbn") && !strchr(barcode.heading, '-'))
		message_error(
			"this ISBN is outside the known ranges, so it is printed without hyphens");
	if (order->cover)
		return place_on_cover(order, find_rules(context), &barcode);
	drawing = (struct drawing){ .width = barcode_width(&barcode),
				    .height = barcode_height(&barcode),
				    .module = barcode.module };
	barcode_draw(&barcode, &drawing, 0, 0);
	return save_output(order, &drawing);
}

static int test_sheet(const struct order *order, struct decode_context *context)
{
	CLEANUP(pubscan_options_freep) struct pubscan_options *plain = NULL;
	CLEANUP(drawing_clear) struct drawing drawing = { .failed = true };

	if (lists_make_options(&(struct lists){ 0 }, time(NULL), &plain) >= 0)
		page_test_sheet(&drawing, plain, context->event);
	return save_output(order, &drawing);
}

int cmd_label(int argc, char **argv)
{
	static const struct option options[] = {
		DECODE_FLAGS,
		{ "output", required_argument, NULL, 'o' },
		{ "module", required_argument, NULL, 'm' },
		{ "gap", required_argument, NULL, 'g' },
		{ "cover", required_argument, NULL, 'c' },
		{ "kind", required_argument, NULL, 'k' },
		{ "at", required_argument, NULL, 'a' },
		{ "test-sheet", no_argument, NULL, 't' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	CLEANUP(context_close) struct decode_context context = { 0 };
	struct order order = { 0 };
	int option;

	while ((option = getopt_long(argc, argv, ":ho:", options, NULL)) != -1) {
		if (option == 'o')
			order.output = optarg;
		else if (option == 'm')
			order.module = optarg;
		else if (option == 'g')
			order.gap = optarg;
		else if (option == 'c')
			order.cover = optarg;
		else if (option == 'k')
			order.kind = optarg;
		else if (option == 'a')
			order.at = optarg;
		else if (option == 't')
			order.test_sheet = true;
		else if (!context_take_flag(&context, option))
			return option == 'h' ? help() : message_bad_option(option, argv);
	}
	if (argc - optind != !order.test_sheet)
		return message_usage("label", "give one code, or --test-sheet");
	if (order.test_sheet && (order.module || order.gap || order.cover))
		return message_usage("label", "the test sheet has one size");
	if (!order.cover && (order.kind || order.at))
		return message_usage("label", "--kind and --at need a --cover");
	if (!order.cover && !order.output)
		return message_usage("label", "name the file with -o");
	return context_open(&context)	?:
		       order.test_sheet ? test_sheet(&order, &context) :
					  make_label(&order, &context, argv[optind]);
}
