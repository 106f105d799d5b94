/* SPDX-License-Identifier: MIT */
/* Threads for work that no scan may wait for. */
#ifndef HOST_COMMON_BACKGROUND_H
#define HOST_COMMON_BACKGROUND_H

#include <pthread.h>

/* Starts one that takes no signals. */
int background_start(pthread_t *thread, void *(*run)(void *data), void *data);

/* From now on, waking the calling thread does not push aside the one that runs. */
void background_give_way(void);

#endif
