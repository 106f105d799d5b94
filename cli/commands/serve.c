// SPDX-License-Identifier: MIT
#include "cli/flags/argument.h"
#include "cli/flags/decode_context.h"
#include "client/calls.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "host/common/state_file.h"
#include "host/settings/kept.h"
#include "web/server.h"
#include "commands.h"

#define PORT_DEFAULT 8977

static int help(void)
{
	puts("Usage: pubscan serve [OPTION]...\n"
	     "Streams scans to pages in a browser on this machine, and serves a page that shows them\n"
	     "and the desk's, /returns and /arrivals. It listens on 127.0.0.1 alone, and first prints\n"
	     "its address.\n"
	     "\n"
	     "  --port N         (default: 8977); 0 takes a free one\n"
	     "  --origin URL     also let pages of this site have scans; may be repeated\n"
	     "  --tally FILE     where the desk counts copies (default: the setting 'tally')\n" CLIENT_SESSION_HELP
	     "  --language CODE  of the pages and notes, in place of the setting: " LANGUAGES "\n"
	     "  --config FILE    the settings; the desk also takes --titles, --deliveries and --on\n"
	     "\n"
	     "Examples:\n"
	     "  pubscan serve --port 0\n"
	     "  pubscan serve --origin https://till.example.org --tally returns.tally");
	return EXIT_SUCCESS;
}

/* The service has a tally of its own for when the settings are sure to name none. */
static bool choose_tally(struct server *server)
{
	const struct settings *settings = server->context.settings;

	if (!server->desk.first_path && *settings->tally)
		server->desk.first_path = settings->tally;
	if (!server->desk.first_path && !settings->is_partial)
		server->desk.first_path = getenv("PUBSCAN_DEFAULT_TALLY");
	return server->desk.first_path;
}

/* A fault must not keep a till's page from its scans. */
static int open_settings(struct decode_context *context)
{
	char copy[PATH_MAX];
	struct settings_source source = { context_flag(context, FLAG_CONFIG),
					  state_file_path(copy, KEPT_SETTINGS) ? copy : NULL,
					  .report = message_problem };

	if (context_check_flags(context))
		return EXIT_USAGE;
	if (settings_renew(&context->settings, &source) < 0 && context->settings)
		message_error("%s", settings_fallback_text(context->settings));
	return context->settings ? 0 : EXIT_USAGE;
}

int cmd_serve(int argc, char **argv)
{
	static const struct option options[] = {
		{ "port", required_argument, NULL, 'p' },
		{ "origin", required_argument, NULL, 'o' },
		{ "tally", required_argument, NULL, 't' },
		{ "session", no_argument, NULL, 'u' },
		{ "on", required_argument, NULL, FLAG_ON },
		{ "titles", required_argument, NULL, FLAG_TITLES },
		{ "deliveries", required_argument, NULL, FLAG_DELIVERIES },
		{ "language", required_argument, NULL, FLAG_LANGUAGE },
		{ "config", required_argument, NULL, FLAG_CONFIG },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	struct server server = { 0 };
	uint64_t port = PORT_DEFAULT;
	bool for_desk = false;
	int option, status;

	while ((option = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if ((option == 'p' && !argument_number("port", optarg, 0, 65535, &port)) ||
		    (option == 'o' && !http_allow_origin(&server.http, optarg)))
			return EXIT_USAGE;
		if (option == 'h' || option == '?' || option == ':')
			return option == 'h' ? help() : message_bad_option(option, argv);
		for_desk |= context_take_flag(&server.context, option) && option != FLAG_CONFIG &&
			    option != FLAG_LANGUAGE;
		server.desk.first_path = option == 't' ? optarg : server.desk.first_path;
		server.session |= option == 'u';
	}
	if (optind < argc)
		return message_extra_argument(argv);
	status = open_settings(&server.context) ?: context_make_options(&server.context);
	if (!status && !choose_tally(&server) && for_desk)
		status = message_usage(
			"serve",
			"--on, --titles and --deliveries are for the desk, which needs --tally");
	status = status ?: server_run(&server, port);
	server_close(&server);
	return status;
}
