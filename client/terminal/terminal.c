// SPDX-License-Identifier: MIT
#include "terminal.h"

#include <signal.h>
#include <sys/signalfd.h>
#include <termios.h>
#include <unistd.h>

int terminal_catch_interrupt(void)
{
	sigset_t signals;
	int fd;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (fd >= 0)
		sigprocmask(SIG_BLOCK, &signals, NULL);
	return fd;
}

static sigset_t mask_before_hold;

static void do_nothing(int number)
{
	(void)number;
}

int terminal_hold_signals(enum interrupt interrupt)
{
	static const int fatal[] = { SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGQUIT };
	struct sigaction action;
	sigset_t signals;

	if (interrupt == INTERRUPT_FINISHES) {
		signal(SIGINT, do_nothing);
		signal(SIGTERM, do_nothing);
	}
	sigemptyset(&signals);
	for (size_t i = 0; i < sizeof(fatal) / sizeof(*fatal); i++)
		if (sigaction(fatal[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
			sigaddset(&signals, fatal[i]);
	sigprocmask(SIG_BLOCK, &signals, &mask_before_hold);
	return signalfd(-1, &signals, SFD_CLOEXEC);
}

void terminal_release_signals(const int *held)
{
	if (*held >= 0)
		close(*held);
	sigprocmask(SIG_SETMASK, &mask_before_hold, NULL);
}

void terminal_discard_input(void)
{
	if (tcgetpgrp(STDIN_FILENO) == getpgrp())
		tcflush(STDIN_FILENO, TCIFLUSH);
}
