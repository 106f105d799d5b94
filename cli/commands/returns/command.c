// SPDX-License-Identifier: MIT
#include <signal.h>
#include <string.h>

#include "cli/client/calls.h"
#include "cli/commands/commands.h"
#include "cli/terminal/exit_status.h"
#include "cli/terminal/message.h"
#include "desk.h"
#include "report.h"

struct flags {
	struct feed_options feed;
	bool from_stdin;
	/* Of the CSV; 0 for a table. */
	char delimiter;
};

static int help(void)
{
	puts("Usage: pubscan returns scan TALLY [OPTION]...\n"
	     "   or: pubscan returns undo TALLY\n"
	     "   or: pubscan returns report TALLY [--csv] [--semicolons]\n"
	     "Counts unsold copies in the file TALLY. One that is still on sale, has no add-on or is\n"
	     "not in the title list is counted apart. While scanning, type 'u' to take back the last\n"
	     "copy, or 'add CODE' for one that will not scan.\n"
	     "\n"
	     "  --stdin          take codes from standard input, and claim no scanner\n"
	     "  --scanner ID     claim only this scanner, of those in 'pubscan list'\n" CLIENT_SESSION_HELP
	     "  --csv            report for a spreadsheet\n"
	     "  --semicolons     the same, for a spreadsheet with decimal commas");
	decode_flags_help();
	puts("\nExamples:\n"
	     "  pubscan returns scan week51.tally\n"
	     "  pubscan returns report week51.tally --csv > week51.csv");
	return EXIT_SUCCESS;
}

static int run_action(const char *action, const char *path, struct decode_context *context,
		      const struct flags *flags)
{
	CLEANUP(tally_closep) struct tally *tally = NULL;
	bool scan = strcmp(action, "scan") == 0, report = strcmp(action, "report") == 0;
	struct tally_file file;
	int r;

	if (!scan && !report && strcmp(action, "undo") != 0)
		return message_usage("returns", "use scan, undo or report, not '%s'", action);
	if (scan ? flags->delimiter : context->json)
		return message_usage("returns", "--csv is for report, and --json for scan");
	/* A limit on the file's size should be an error like a full disk. */
	signal(SIGXFSZ, SIG_IGN);
	if (scan && context_open(context) != EXIT_SUCCESS)
		return EXIT_USAGE;
	r = tally_open(&tally, path, scan);
	file = (struct tally_file){ tally, path };
	if (tally_file_check(&file, r) < 0)
		return EXIT_USAGE;
	if (scan)
		return desk_run(&file, context, flags->from_stdin ? NULL : &flags->feed);
	if (!report)
		return desk_undo(&file);
	return flags->delimiter ? report_csv(&file, flags->delimiter) : report_table(&file);
}

int cmd_returns(int argc, char **argv)
{
	static const struct option options[] = {
		DECODE_FLAGS,
		{ "stdin", no_argument, NULL, 'i' },
		{ "scanner", required_argument, NULL, 's' },
		{ "session", no_argument, NULL, 'u' },
		{ "csv", no_argument, NULL, ',' },
		{ "semicolons", no_argument, NULL, ';' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	CLEANUP(context_close) struct decode_context context = { 0 };
	struct flags flags = { .feed.claim = true };
	int option;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (option == 'i')
			flags.from_stdin = true;
		else if (option == 's')
			flags.feed.scanner = optarg;
		else if (option == 'u')
			flags.feed.session = true;
		else if (option == ',' || option == ';')
			flags.delimiter = flags.delimiter == ';' ? ';' : (char)option;
		else if (!context_take_flag(&context, option))
			return option == 'h' ? help() : message_bad_option(option, argv);
	}
	if (argc - optind != 2)
		return message_usage("returns", "give scan, undo or report, and the tally's file");
	return run_action(argv[optind], argv[optind + 1], &context, &flags);
}
