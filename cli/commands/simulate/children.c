// SPDX-License-Identifier: MIT
#include "children.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

#include "client/terminal/message.h"
#include "host/common/textfile.h"

#define STEP_MS 10
#define PATIENCE_MS 3000

static sigset_t original_mask;

int children_prepare(void)
{
	static const int caught[] = { SIGCHLD, SIGINT, SIGTERM, SIGHUP, SIGQUIT };
	sigset_t signals;

	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(caught); i++)
		sigaddset(&signals, caught[i]);
	sigprocmask(SIG_BLOCK, &signals, &original_mask);
	signal(SIGCHLD, SIG_DFL);
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	return signalfd(-1, &signals, SFD_CLOEXEC);
}

pid_t children_start(char *const *argv, bool helper)
{
	pid_t pid = fork();

	if (pid < 0)
		message_error("cannot start %s: %s", *argv, strerror(errno));
	if (pid)
		return pid;
	/* Even a kill -9 of ours ends it. */
	prctl(PR_SET_PDEATHSIG, SIGTERM);
	sigprocmask(SIG_SETMASK, &original_mask, NULL);
	if (helper) {
		int null = open("/dev/null", O_RDWR | O_CLOEXEC);

		setsid();
		dup2(null, STDIN_FILENO);
		dup2(null, STDOUT_FILENO);
		unsetenv("STATE_DIRECTORY");
		unsetenv("RUNTIME_DIRECTORY");
		unsetenv("NOTIFY_SOCKET");
	}
	execvp(*argv, argv);
	pid = errno;
	message_error("cannot run %s: %s", *argv, strerror(pid));
	/* As a shell does. */
	_exit(pid == ENOENT ? 127 : 126);
}

static bool is_child(const char *pid)
{
	CLEANUP(freep) char *status = NULL;
	const char *after_name;
	char path[300];
	size_t len;

	snprintf(path, sizeof(path), "/proc/%s/stat", pid);
	if (textfile_read_bytes(path, 4096, &status, &len) < 0)
		return false;
	after_name = memrchr(status, ')', len);
	return after_name && strtol(after_name + strlen(") S "), NULL, 10) == getpid();
}

static void signal_children(int signal)
{
	DIR *processes = opendir("/proc");

	for (const struct dirent *entry; processes && (entry = readdir(processes));) {
		pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);

		if (pid > 0 && is_child(entry->d_name))
			kill(pid, signal);
	}
	if (processes)
		closedir(processes);
}

/* A child that ends leaves its own children to us, so this goes round until there are none. */
void children_end_all(void)
{
	for (int waited = 0; waited < 2 * PATIENCE_MS; waited += STEP_MS) {
		bool any_ended = false;
		pid_t pid;

		while ((pid = waitpid(-1, NULL, WNOHANG)) > 0)
			any_ended = true;
		if (pid < 0)
			return;
		if (!waited || any_ended || waited >= PATIENCE_MS)
			signal_children(waited < PATIENCE_MS ? SIGTERM : SIGKILL);
		poll(NULL, 0, STEP_MS);
	}
}
