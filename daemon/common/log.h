/* SPDX-License-Identifier: MIT */
/* The log. What was scanned never goes in it. */
#ifndef DAEMON_COMMON_LOG_H
#define DAEMON_COMMON_LOG_H

#include <syslog.h>

#include "host/common/problems.h"
#include "host/common/util.h"

PRINTF(2, 3) void log_at(int priority, const char *format, ...);

#define log_error(...) log_at(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_at(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_at(LOG_INFO, __VA_ARGS__)

/* Logs a failure that no device, client or file explains, and returns @error. */
int log_bug(int error, const char *what);

/* Whether a count has passed a power of two. Logging only then keeps an endless fault short. */
bool log_is_due(u64 before, u64 now);

/* A pubscan_problem_fn that logs the first few faults of a load. @data is a struct problems. */
void log_problem(void *data, const char *file, unsigned long line, const char *cause,
		 const char *remedy);

#endif
