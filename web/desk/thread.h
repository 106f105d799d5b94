/* SPDX-License-Identifier: MIT */
/*
 * The desk has a thread of its own, since it waits for the disk and its work grows with the
 * tally. So no till's scan waits for it. The desk in turn leaves suppliers' files to a thread for
 * the office. These functions are the server's side.
 */
#ifndef WEB_DESK_THREAD_H
#define WEB_DESK_THREAD_H

#include "web/http/stream.h"
#include "web_desk.h"

struct desk_thread;

/* The thread has @web to itself until desk_thread_stop(). */
int desk_thread_start(struct desk_thread **thread, struct web_desk *web, struct streams *streams);

/* Becomes readable when desk_thread_pump() has work. */
int desk_thread_fd(const struct desk_thread *thread);

/* Passes the desk's answers and states on, and tells it whether its page is there. */
void desk_thread_pump(struct desk_thread *thread);

/* @action is the path below the page of that @side. */
enum MHD_Result desk_thread_ask(struct desk_thread *thread, const struct request *request,
				enum tally_side side, const char *action);

/* Answers what was asked. Unless the page is open, the scanners are let go at once. */
void desk_thread_stop(struct desk_thread *thread);

#endif
