// SPDX-License-Identifier: MIT
#include <signal.h>
#include <string.h>

#include "cli/commands/commands.h"
#include "cli/flags/decode_context.h"
#include "client/calls.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "desk/afresh.h"
#include "desk/returns_note_html.h"
#include "desk/sources.h"
#include "desk.h"
#include "due.h"
#include "report.h"

/**
 * struct request - the command line
 * @words: what follows the action
 * @outdated: the lists have changed since the tally was judged
 * @format: 0 for a table, or the letter of --csv, --semicolons, --json or --html
 */
struct request {
	struct decode_context context;
	struct feed_options feed;
	char **words;
	const char *supplier, *after;
	bool from_stdin, afresh, outdated;
	char format;
};

static int help(void)
{
	puts("Usage: pubscan returns due [--supplier NAME]      what to take off the shelves\n"
	     "   or: pubscan returns scan TALLY                 count copies into the file TALLY\n"
	     "   or: pubscan returns undo TALLY [CODE]          take back the last scan, or a copy\n"
	     "   or: pubscan returns close TALLY                freeze it, as it is sent\n"
	     "   or: pubscan returns report TALLY               the note for each supplier\n"
	     "\n"
	     "While scanning, type one of these and Enter:\n"
	     "  25*    the next scan is 25 copies       *25     the last scan was 25 copies\n"
	     "  u      take back the last scan          -       the next scan takes a copy back\n"
	     "  list   number the lines                 set #7 12, or =12   set a line's count\n"
	     "  add CODE, or 25*CODE, for what will not scan\n"
	     "\n"
	     "  --stdin          take codes from standard input, and claim no scanner\n"
	     "  --scanner ID     claim only this scanner, of those in 'pubscan list'\n"
	     "  --after TALLY    the closed tally that this one follows\n" CLIENT_SESSION_HELP
	     "  --supplier NAME  only this supplier\n"
	     "  --afresh         report or close by the lists as they are now; --titles and\n"
	     "                   --deliveries do that too\n"
	     "  --html           report as a page to print\n"
	     "  --csv            report for a spreadsheet\n"
	     "  --semicolons     the same, for a spreadsheet with decimal commas");
	decode_flags_help();
	puts("\nExamples:\n"
	     "  pubscan returns scan week51.tally --after week50.tally\n"
	     "  pubscan returns close week51.tally\n"
	     "  pubscan returns report week51.tally --supplier 'City News' --html > week51.html");
	return EXIT_SUCCESS;
}

static int run_due(struct request *request)
{
	return context_open(&request->context) ?: due_print(&request->context, request->supplier);
}

/* The desk loads its lists itself. Others need none, so a broken one must not stand in the way. */
static int open_without_lists(struct decode_context *context)
{
	return context_open_settings(context) ?: context_make_options(context);
}

static int run_scan(struct request *request)
{
	return open_without_lists(&request->context) ?:
		       terminal_desk_run(request->words[0], request->after, &request->context,
					 request->from_stdin ? NULL : &request->feed);
}

static int run_undo(struct request *request)
{
	return open_without_lists(&request->context) ?:
		       terminal_desk_undo(request->words[0], request->words[1], &request->context);
}

/* Opens the tally, judged afresh if the flags ask for that. Prints the cause of a failure. */
static bool open_tally(struct request *request, enum tally_mode mode, struct tally **tally,
		       struct note_request *notes)
{
	struct decode_context *context = &request->context;
	const char *path = request->words[0];
	bool afresh = request->afresh;
	int r;

	for (enum decode_flag flag = FLAG_PROFILE; flag < FLAG_CONFIG; flag++)
		afresh |= context_flag(context, flag) != NULL;
	if (open_without_lists(context) != EXIT_SUCCESS)
		return false;
	*notes = session_note_request(context, request->supplier);
	r = tally_open(tally, path, mode);
	if (r >= 0 && *(*tally)->closed) {
		if (mode == TALLY_READ && (afresh || notes->fixed))
			message_error("%s was closed on %s, so it is shown as it was then", path,
				      (*tally)->closed);
		return true;
	}
	r = r < 0 ? r : sources_recall(*tally, context->settings);
	request->outdated = r > 0 && !afresh;
	if (request->outdated)
		message_error(
			"the lists have changed since the desk judged %s; --afresh goes by them as they are now",
			path);
	if (r >= 0 && afresh && context_load_lists(context) != EXIT_SUCCESS)
		return false;
	if (r >= 0 && afresh)
		r = afresh_judge_all(*tally, context->options, false, NULL);
	return session_check(path, *tally, r) >= 0;
}

static int run_report(struct request *request)
{
	CLEANUP(tally_freep) struct tally *tally = NULL;
	struct note_request notes;
	int r;

	if (!open_tally(request, TALLY_READ, &tally, &notes))
		return EXIT_USAGE;
	if (request->format == 'j')
		r = report_json(tally, &notes);
	else if (request->format == 'w')
		r = note_write_html(stdout, tally, &notes);
	else
		r = request->format ? report_csv(tally, &notes, request->format) :
				      report_table(tally, &notes);
	if (session_check(request->words[0], tally, r) < 0)
		return EXIT_USAGE;
	if (r || !request->supplier)
		return EXIT_SUCCESS;
	message_error("%s has nothing for '%s'", request->words[0], request->supplier);
	return EXIT_INVALID;
}

static int run_close(struct request *request)
{
	CLEANUP(tally_freep) struct tally *tally = NULL;
	const char *path = request->words[0];
	struct note_request notes;

	if (!open_tally(request, TALLY_WRITE, &tally, &notes))
		return EXIT_USAGE;
	if (request->outdated && isatty(STDIN_FILENO)) {
		fputs("Close it with the old figures, for good? [y/N] ", stderr);
		if ((getchar() | 0x20) != 'y')
			return EXIT_INVALID;
	}
	if (!*tally->closed && session_check(path, tally, note_close_tally(tally, &notes)) < 0)
		return EXIT_USAGE;
	message_put(stdout, path);
	printf(" is closed, as of %s.\n", tally->closed);
	return EXIT_SUCCESS;
}

/* @flags has the letters of the options that it takes, of those that are this command's own. */
static const struct action {
	const char *name;
	int (*run)(struct request *request);
	int least_words, most_words;
	const char *flags;
} actions[] = {
	{ "due", run_due, 0, 0, "jp" },		  { "scan", run_scan, 1, 1, "jisua" },
	{ "undo", run_undo, 1, 2, "j" },	  { "close", run_close, 1, 1, "f" },
	{ "report", run_report, 1, 1, "j,;wpf" },
};

static const struct option options[] = {
	DECODE_FLAGS,
	{ "stdin", no_argument, NULL, 'i' },
	{ "scanner", required_argument, NULL, 's' },
	{ "session", no_argument, NULL, 'u' },
	{ "after", required_argument, NULL, 'a' },
	{ "supplier", required_argument, NULL, 'p' },
	{ "afresh", no_argument, NULL, 'f' },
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

/* @given has the letter of each option that was. */
static int run_action(struct request *request, const char *given, char **words, int count)
{
	const struct action *action = actions;

	while (count && action < actions + ARRAY_SIZE(actions) && strcmp(action->name, *words) != 0)
		action++;
	if (!count || action == actions + ARRAY_SIZE(actions))
		return message_usage("returns", "use due, scan, undo, close or report");
	if (count - 1 < action->least_words || count - 1 > action->most_words)
		return message_usage("returns", "%s takes %s", action->name,
				     action->most_words ? "the tally's file" : "no file");
	for (const struct option *option = options; option->name; option++) {
		char letter = letter_of(option->val);

		/* Scripts may give --session to every command. */
		if (letter && letter != 'u' && strchr(given, letter) &&
		    !strchr(action->flags, letter))
			return message_usage("returns", "--%s is not for %s", option->name,
					     action->name);
	}
	if (!!strchr(given, 'j') + !!strchr(given, 'w') + !!strpbrk(given, ",;") > 1)
		return message_usage("returns", "give one of --csv, --json and --html");
	request->words = words + 1;
	/* A limit on the file's size should be an error like a full disk. */
	signal(SIGXFSZ, SIG_IGN);
	return action->run(request);
}

int cmd_returns(int argc, char **argv)
{
	struct request request = { 0 };
	char given[ARRAY_SIZE(options) + 1] = "";
	int option, status;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		char letter = letter_of(option);

		if (option == 'h' || option == '?' || option == ':')
			return option == 'h' ? help() : message_bad_option(option, argv);
		context_take_flag(&request.context, option);
		if (!strchr(given, letter))
			given[strlen(given)] = letter;
		if (letter && strchr("jw,;", letter) && request.format != ';')
			request.format = letter;
		request.from_stdin |= option == 'i';
		request.feed.session |= option == 'u';
		request.afresh |= option == 'f';
		request.feed.scanner = option == 's' ? optarg : request.feed.scanner;
		request.after = option == 'a' ? optarg : request.after;
		request.supplier = option == 'p' ? optarg : request.supplier;
	}
	status = run_action(&request, given, argv + optind, argc - optind);
	context_close(&request.context);
	return status;
}
