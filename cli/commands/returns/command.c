// SPDX-License-Identifier: MIT
#include <errno.h>
#include <signal.h>
#include <string.h>

#include "cli/commands/commands.h"
#include "cli/flags/argument.h"
#include "client/calls.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "desk/legacy/chain.h"
#include "desk/store/preferences.h"
#include "desk.h"
#include "due.h"
#include "notes.h"
#include "restore.h"
#include "sheets.h"

#define TYPED_HELP                                                                           \
	"While scanning, type one of these and Enter:\n"                                     \
	"  25*    the next scan is 25 copies       *25     the last scan was 25 copies\n"    \
	"  u      undo the last scan               -       the next scan undoes a copy\n"    \
	"  list   number the lines                 set #7 12, or =12   set a line's count\n" \
	"  redo   count again what was undone      as CODE the last scan was this code\n"
#define FLAGS_HELP                                                                      \
	"  --stdin          take codes from standard input, and claim no scanner\n"     \
	"  --scanner ID     claim only this scanner, of those in 'pubscan list'\n"      \
	"  --after TALLY    a closed tally that this one follows\n" CLIENT_SESSION_HELP \
	"  --supplier NAME  only this supplier\n"                                       \
	"  --anyway         send although there are doubts\n"                           \
	"  --note N         report the returns note or claim with this number\n"        \
	"  --language CODE  of the desk and the notes: " LANGUAGES "\n"                 \
	"  --html           a page to print\n"                                          \
	"  --csv            for a spreadsheet\n"                                        \
	"  --semicolons     the same, for a spreadsheet with decimal commas"

static int help_arrivals(void)
{
	puts("Usage: pubscan arrivals scan TALLY            count copies in, into the file TALLY\n"
	     "   or: pubscan arrivals undo TALLY [CODE]     undo the last scan, or a copy\n"
	     "   or: pubscan arrivals report TALLY          what is short, extra or unchecked\n"
	     "   or: pubscan arrivals send TALLY            make a numbered claim for what is short\n"
	     "   or: pubscan arrivals notes TALLY           list the claims that were sent\n"
	     "   or: pubscan arrivals missing TALLY         a library's issues that have not come\n"
	     "   or: pubscan arrivals dismiss TALLY CODE ISSUE   do not wait for it; CODE may be 'all'\n"
	     "   or: pubscan arrivals end TALLY CODE [WEEKDAY]   wait for no more of this title\n"
	     "   or: pubscan arrivals expect TALLY CODE [ISSUE]  undo one of those two\n"
	     "TALLY is that of 'pubscan returns'. It can be left out if the setting 'tally' names it.\n"
	     "\n" TYPED_HELP "  pick   it is of another issue or supplier\n"
	     "  add CODE, or 25*CODE, for what will not scan; set CODE 0 if none came\n"
	     "\n" FLAGS_HELP);
	decode_flags_help();
	puts("\nExamples:\n"
	     "  pubscan arrivals scan shop.tally\n"
	     "  pubscan arrivals send shop.tally --supplier 'City News' --html > claim.html\n"
	     "  pubscan arrivals dismiss library.tally 0013-0613 2026-W53");
	return EXIT_SUCCESS;
}

static int help_returns(void)
{
	puts("Usage: pubscan returns due [TALLY]            what is left to take off the shelves\n"
	     "   or: pubscan returns scan TALLY             count copies into the file TALLY\n"
	     "   or: pubscan returns undo TALLY [CODE]      undo the last scan, or a copy\n"
	     "   or: pubscan returns report TALLY           what has not been sent\n"
	     "   or: pubscan returns send TALLY             make a returns note for each supplier\n"
	     "   or: pubscan returns notes TALLY            list the returns notes that were sent\n"
	     "   or: pubscan returns close TALLY            send everything, and freeze the file\n"
	     "   or: pubscan returns stock TALLY --sales FILE   what was sold, and what is missing\n"
	     "   or: pubscan returns restore TALLY --from COPY  all that the office's copy has\n"
	     "TALLY can be left out if the setting 'tally' names it.\n"
	     "\n" TYPED_HELP
	     "  allow  credit it, early or late         pick    it is of another issue\n"
	     "  add CODE, or 25*CODE, for what will not scan; none CODE if none is left\n"
	     "\n" FLAGS_HELP "\n"
	     "  --afresh         report or close by the lists as they are now; --titles and\n"
	     "                   --deliveries do that too, and send always does\n"
	     "  --order ORDER    of a note's lines: titles, or rows as in the supplier's recall\n"
	     "  --sales FILE     for stock: the till's sales, with the columns date and barcode\n"
	     "  --counts STYLE   for stock: decimal or thousands, for a count such as 1.000\n"
	     "  --statuses WORDS  for stock: what the sales' statuses mean: 'cancelled:X, sale:Open'");
	decode_flags_help();
	puts("\nExamples:\n"
	     "  pubscan returns scan shop.tally\n"
	     "  pubscan returns send shop.tally --supplier 'City News' --html > city.html\n"
	     "  pubscan returns report shop.tally --note 17");
	return EXIT_SUCCESS;
}

/* @flags has the letters of the options that it takes, of those that are this command's own. */
struct action {
	const char *name;
	int (*run)(struct returns_request *request);
	int most_words;
	const char *flags;
};

static int type_with_lists(struct returns_request *request)
{
	request->needs_lists = true;
	if (!request->n_words)
		return message_usage("arrivals", "%s takes a title's code", request->action);
	return terminal_desk_type(request);
}

static const struct action returns_actions[] = {
	{ "due", due_print, 1, "jp" },		{ "scan", terminal_desk_run, 1, "jisua" },
	{ "undo", terminal_desk_type, 2, "j" }, { "report", notes_report, 1, "j,;wpfno" },
	{ "send", notes_send, 1, "j,;wpyo" },	{ "notes", notes_list, 1, "jp" },
	{ "close", notes_close, 1, "f" },	{ "stock", sheets_stock, 1, "j,;wplct" },
	{ "restore", restore_shop, 1, "r" },	{ 0 },
};

static const struct action arrivals_actions[] = {
	{ "scan", terminal_desk_run, 1, "jisua" }, { "undo", terminal_desk_type, 2, "j" },
	{ "report", notes_report, 1, "j,;wpn" },   { "send", notes_send, 1, "j,;wpy" },
	{ "notes", notes_list, 1, "jp" },	   { "missing", sheets_missing, 1, "j,;" },
	{ "dismiss", type_with_lists, 4, "" },	   { "end", type_with_lists, 3, "" },
	{ "expect", type_with_lists, 4, "" },	   { 0 },
};

static const struct option options[] = {
	DECODE_FLAGS,
	{ "stdin", no_argument, NULL, 'i' },
	{ "scanner", required_argument, NULL, 's' },
	{ "session", no_argument, NULL, 'u' },
	{ "after", required_argument, NULL, 'a' },
	{ "supplier", required_argument, NULL, 'p' },
	{ "afresh", no_argument, NULL, 'f' },
	{ "anyway", no_argument, NULL, 'y' },
	{ "note", required_argument, NULL, 'n' },
	{ "order", required_argument, NULL, 'o' },
	{ "sales", required_argument, NULL, 'l' },
	{ "counts", required_argument, NULL, 'c' },
	{ "statuses", required_argument, NULL, 't' },
	{ "from", required_argument, NULL, 'r' },
	{ "language", required_argument, NULL, FLAG_LANGUAGE },
	{ "csv", no_argument, NULL, ',' },
	{ "semicolons", no_argument, NULL, ';' },
	{ "html", no_argument, NULL, 'w' },
	{ "help", no_argument, NULL, 'h' },
	{ 0 },
};

static char letter_of(int option)
{
	return (char)(option == FLAG_JSON ? 'j' : option < FLAG_JSON ? option : 0);
}

/* The desk loads its lists itself. Others may need none, so a broken one must not stop them. */
static int run_on_tally(struct returns_request *request, const struct action *action, char **words,
			int count)
{
	const char *setting, *language = context_flag(&request->context, FLAG_LANGUAGE);
	char path[PATH_MAX];

	if (context_open_settings(&request->context) || context_make_options(&request->context))
		return EXIT_USAGE;
	if (request->supplier &&
	    suppliers_find(request->context.settings->supplier_rules, request->supplier,
			   request->own_name, &(unsigned int){ 0 }))
		request->supplier = request->own_name;
	setting = request->context.settings->tally;
	/* `undo CODE` */
	if (count && !(*setting && count < action->most_words && access(*words, F_OK) < 0)) {
		request->path = *words++;
		count--;
	} else if (*setting) {
		chain_find_last(setting, path);
		request->path =
			action->run == due_print && access(path, F_OK) < 0 && errno == ENOENT ?
				NULL :
				path;
	} else if (action->run != due_print) {
		return message_usage(
			side_name(request->side),
			"%s takes the tally's file, unless the setting 'tally' names it",
			action->name);
	}
	request->action = action->name;
	request->words = words;
	request->n_words = count;
	language_use(language ? language_find(language) :
				preferences_language(request->path, request->context.settings));
	/* A limit on the file's size should be an error like a full disk. */
	signal(SIGXFSZ, SIG_IGN);
	return action->run(request);
}

/* @given has the letter of each option that was. */
static int run_action(struct returns_request *request, const char *given, char **words, int count)
{
	const struct action *action = request->side ? arrivals_actions : returns_actions;
	const char *command = side_name(request->side);

	while (count && action->name && strcmp(action->name, *words) != 0)
		action++;
	if (!count || !action->name)
		return message_usage(
			command,
			request->side ?
				"use scan, undo, report, send, notes, missing, dismiss, end or expect" :
				"use due, scan, undo, report, send, notes, close, stock or restore");
	if (count - 1 > action->most_words)
		return message_usage(command, "'%s' is too much for %s", words[count - 1],
				     action->name);
	for (const struct option *option = options; option->name; option++) {
		char letter = letter_of(option->val);

		/* Scripts may give --session to every command. */
		if (letter && letter != 'u' && strchr(given, letter) &&
		    !strchr(action->flags, letter))
			return message_usage(command, "--%s is not for %s", option->name,
					     action->name);
	}
	if (!!strchr(given, 'j') + !!strchr(given, 'w') + !!strpbrk(given, ",;") > 1)
		return message_usage(command, "give one of --csv, --json and --html");
	return run_on_tally(request, action, words + 1, count - 1);
}

static int run_command(enum tally_side side, int argc, char **argv)
{
	struct returns_request request = { .side = side };
	char given[ARRAY_SIZE(options) + 1] = "";
	int option, status;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		char letter = letter_of(option);

		if (option == 'h' || option == '?' || option == ':')
			return option == 'h' ? (side ? help_arrivals : help_returns)() :
					       message_bad_option(option, argv);
		if (option == 'n' && !argument_number("note", optarg, 1, INT32_MAX, &request.note))
			return EXIT_USAGE;
		if (option == 'o' && !argument_like_setting(SECTION_SUPPLIER, "order", optarg))
			return EXIT_USAGE;
		context_take_flag(&request.context, option);
		if (!strchr(given, letter))
			given[strlen(given)] = letter;
		if (letter && strchr("jw,;", letter) && request.format != ';')
			request.format = letter;
		request.from_stdin |= option == 'i';
		request.feed.session |= option == 'u';
		request.anyway |= option == 'y';
		request.afresh |= option == 'f';
		request.feed.scanner = option == 's' ? optarg : request.feed.scanner;
		request.order = option == 'o' ? optarg : request.order;
		request.sales = option == 'l' ? optarg : request.sales;
		request.counts = option == 'c' ? optarg : request.counts;
		request.statuses = option == 't' ? optarg : request.statuses;
		request.from = option == 'r' ? optarg : request.from;
		request.after = option == 'a' ? optarg : request.after;
		request.supplier = option == 'p' ? optarg : request.supplier;
	}
	status = run_action(&request, given, argv + optind, argc - optind);
	context_close(&request.context);
	return status;
}

int cmd_returns(int argc, char **argv)
{
	return run_command(SIDE_RETURNS, argc, argv);
}

int cmd_arrivals(int argc, char **argv)
{
	return run_command(SIDE_ARRIVALS, argc, argv);
}
