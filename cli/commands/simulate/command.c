// SPDX-License-Identifier: MIT
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

#include "cli/commands/commands.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "children.h"
#include "stage.h"

/* What has been read from the FIFO, and waits for room in the pty. */
struct relay {
	char bytes[4096];
	size_t at, len;
};

static int help(void)
{
	puts("Usage: pubscan simulate [OPTION]... -- COMMAND...\n"
	     "Runs COMMAND with the real daemon on a private bus, which stands in for both the system\n"
	     "and the session bus. Each line that is written to the path in $PUBSCAN_SCANNER is a scan.\n"
	     "It needs no scanner, root or module, exits as COMMAND does, and leaves nothing running.\n"
	     "\n"
	     "  --on DATE        the day of every scan, and the default of --on in COMMAND\n"
	     "  --titles PATH    the daemon's title list or folder of them; may be repeated\n"
	     "  --deliveries PATH  its suppliers' notes\n"
	     "  --config FILE    its settings (default: " SETTINGS_PATH ")\n"
	     "\n"
	     "Example:\n"
	     "  pubscan simulate --on 2026-12-18 --titles titles.csv -- sh -c \\\n"
	     "    'echo 977086259200526352 > $PUBSCAN_SCANNER; pubscan monitor --after 0 --count 1'");
	return EXIT_SUCCESS;
}

static void relay_bytes(struct relay *relay, const struct stage *stage)
{
	ssize_t done;

	if (relay->at == relay->len) {
		done = read(stage->fifo, relay->bytes, sizeof(relay->bytes));
		relay->at = 0;
		relay->len = done > 0 ? done : 0;
	}
	done = write(stage->pty, relay->bytes + relay->at, relay->len - relay->at);
	if (done >= 0 || errno != EAGAIN)
		relay->at = done < 0 ? relay->len : relay->at + done;
}

/* Returns the exit status once @command has ended, and else -1. */
static int take_signal(int signals, struct stage *stage, pid_t command)
{
	struct signalfd_siginfo info;
	int status;

	if (read(signals, &info, sizeof(info)) != sizeof(info))
		return -1;
	/* What the terminal sends, the command has had itself. */
	if (info.ssi_signo != SIGCHLD && info.ssi_code != SI_KERNEL)
		kill(command, (int)info.ssi_signo);
	for (pid_t pid; (pid = waitpid(-1, &status, WNOHANG)) > 0;) {
		if (pid == command)
			return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
		if (pid == stage->daemon) {
			message_error("the daemon has ended, so no more scans are read");
			stage->daemon = 0;
		}
	}
	return -1;
}

static int run_on_stage(int signals, struct stage *stage, char **argv)
{
	pid_t command = children_start(argv, false);
	struct relay relay = { 0 };
	int status = command < 0 ? EXIT_USAGE : -1;

	while (status < 0) {
		bool waiting = relay.at < relay.len;
		struct pollfd fds[] = { { signals, POLLIN, 0 },
					{ waiting ? stage->pty : stage->fifo,
					  waiting ? POLLOUT : POLLIN, 0 } };

		poll(fds, ARRAY_SIZE(fds), -1);
		if (fds[1].revents & POLLHUP)
			relay.at = relay.len;
		else if (fds[1].revents)
			relay_bytes(&relay, stage);
		if (fds[0].revents)
			status = take_signal(signals, stage, command);
	}
	return status;
}

int cmd_simulate(int argc, char **argv)
{
	static const struct option options[] = {
		{ "on", required_argument, NULL, FLAG_ON },
		{ "titles", required_argument, NULL, FLAG_TITLES },
		{ "deliveries", required_argument, NULL, FLAG_DELIVERIES },
		{ "config", required_argument, NULL, FLAG_CONFIG },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	CLEANUP(context_close) struct decode_context flags = { 0 };
	CLEANUP(closep) int signals = -1;
	struct stage stage;
	int option, status;

	while ((option = getopt_long(argc, argv, "+:h", options, NULL)) != -1)
		if (!context_take_flag(&flags, option))
			return option == 'h' ? help() : message_bad_option(option, argv);
	if (optind == argc)
		return message_usage("simulate", "give the command to run, after --");
	if (context_open_settings(&flags) != EXIT_SUCCESS)
		return EXIT_USAGE;
	if (context_flag(&flags, FLAG_ON))
		setenv(SIMULATED_DAY, context_flag(&flags, FLAG_ON), true);
	signals = children_prepare();
	status = stage_open(&stage, &flags) ? run_on_stage(signals, &stage, argv + optind) :
					      EXIT_USAGE;
	stage_close(&stage);
	return status;
}
