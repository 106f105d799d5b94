/* SPDX-License-Identifier: MIT */
/* What commands that wait for scans need of their terminal. */
#ifndef CLIENT_TERMINAL_TERMINAL_H
#define CLIENT_TERMINAL_TERMINAL_H

/* From now on SIGINT and SIGTERM only make the descriptor that this returns readable. */
int terminal_catch_interrupt(void);

/* What SIGINT and SIGTERM mean to a command. */
enum interrupt {
	INTERRUPT_KILLS,
	/* They are its ordinary end, so they make the descriptor readable and do no more. */
	INTERRUPT_FINISHES,
};

/*
 * Puts off the signals that would end the program, so that it can first give a port back. Returns a
 * descriptor that one of them makes readable. It takes effect at terminal_release_signals().
 */
int terminal_hold_signals(enum interrupt interrupt);
void terminal_release_signals(const int *held);

/* Forgets what a scanner has typed here, which would else answer a question or reach the shell. */
void terminal_discard_input(void);

#endif
