/* SPDX-License-Identifier: MIT */
/* Threads beside a program's loop. */
#ifndef HOST_COMMON_BACKGROUND_H
#define HOST_COMMON_BACKGROUND_H

#include <pthread.h>

/* Starts one that takes no signals. */
int background_start(pthread_t *thread, void *(*run)(void *data), void *data);

/* From now on, waking the calling thread does not push aside the one that runs. */
void background_give_way(void);

/* Has it run in real time, for one that reads a device. That takes a privilege. */
int background_hurry(pthread_t thread);

#endif
