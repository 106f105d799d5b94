/* SPDX-License-Identifier: MIT */
/* Scope-bound clean-up and early returns for the daemon and the command line. */
#ifndef HOST_COMMON_UTIL_H
#define HOST_COMMON_UTIL_H

#include <pubscan.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "core/stream/base.h"

#define CLEANUP(function) __attribute__((cleanup(function)))
#define PRINTF(string, first) __attribute__((format(printf, string, first)))

/* The value of @call, unless that is a negative errno, which the calling function then returns. */
#define TRY(call)                             \
	({                                    \
		typeof(call) tried_ = (call); \
		if (tried_ < 0)               \
			return (int)tried_;   \
		tried_;                       \
	})

#define SWAP(one, other)                   \
	({                                 \
		typeof(one) held_ = (one); \
		(one) = (other);           \
		(other) = held_;           \
	})

/* Defines <function>p(), which calls @function on a pointer variable that is not NULL. */
#define DEFINE_CLEANUP(type, function)                \
	static inline void function##p(type *pointer) \
	{                                             \
		if (*pointer)                         \
			(void)function(*pointer);     \
	}

DEFINE_CLEANUP(FILE *, fclose)
DEFINE_CLEANUP(struct pubscan_options *, pubscan_options_free)
DEFINE_CLEANUP(struct pubscan_titles *, pubscan_titles_free)
DEFINE_CLEANUP(struct pubscan_event *, pubscan_event_free)

static inline void freep(void *pointer)
{
	free(*(void **)pointer);
}

static inline void closep(const int *fd)
{
	if (*fd >= 0)
		close(*fd);
}

#define NS_PER_S 1000000000ULL

static inline u64 clock_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

/* For poll(): how long it is until a time on CLOCK_MONOTONIC, rounded up; 0 once it has come. */
static inline int ms_until(u64 time_ns)
{
	u64 now = clock_ns(CLOCK_MONOTONIC);

	return time_ns > now ? (int)((time_ns - now + 999999) / 1000000) : 0;
}

#endif
