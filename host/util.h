/* SPDX-License-Identifier: MIT */
/* Scope-bound clean-up for the daemon and the command line. */
#ifndef HOST_UTIL_H
#define HOST_UTIL_H

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base.h"

#define CLEANUP(function) __attribute__((cleanup(function)))
#define PRINTF(string, first) __attribute__((format(printf, string, first)))

/* Defines <function>p(), which calls @function on a pointer variable that is not NULL. */
#define DEFINE_CLEANUP(type, function)                \
	static inline void function##p(type *pointer) \
	{                                             \
		if (*pointer)                         \
			(void)function(*pointer);     \
	}

DEFINE_CLEANUP(FILE *, fclose)

static inline void freep(void *pointer)
{
	free(*(void **)pointer);
}

static inline void closep(const int *fd)
{
	if (*fd >= 0)
		close(*fd);
}

#endif
