// SPDX-License-Identifier: MIT
#include "background.h"

#include <sched.h>
#include <signal.h>

int background_start(pthread_t *thread, void *(*run)(void *data), void *data)
{
	sigset_t all, before;
	int error;

	sigfillset(&all);
	/* A fault that is blocked ends the process with no word from a sanitizer. */
	sigdelset(&all, SIGSEGV);
	sigdelset(&all, SIGBUS);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	error = pthread_create(thread, NULL, run, data);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return -error;
}

/* Not SCHED_IDLE, under which a busy till would never take up a note. */
void background_give_way(void)
{
	sched_setscheduler(0, SCHED_BATCH, &(struct sched_param){ 0 });
}

int background_hurry(pthread_t thread)
{
	return -pthread_setschedparam(thread, SCHED_FIFO, &(struct sched_param){ 1 });
}
