/* SPDX-License-Identifier: MIT */
/* Telling the caller of a fault in a file. */
#ifndef CORE_COMMON_PROBLEM_H
#define CORE_COMMON_PROBLEM_H

#include <pubscan.h>

/* @translate is for a reader with no English, and gets each cause's format. It may be NULL. */
struct reporter {
	const char *path;
	pubscan_problem_fn report;
	void *data;
	const char *(*translate)(const char *text);
};

/* For a text of ours that becomes part of a cause. */
__attribute__((format_arg(2))) static inline const char *
problem_words(const struct reporter *reporter, const char *text)
{
	return reporter->translate ? reporter->translate(text) : text;
}

/* Quotes a value in a cause, cut to a length that suits one line. */
#define QUOTED "'%.80s'"

__attribute__((format(printf, 4, 5))) void problem_report(const struct reporter *reporter,
							  unsigned long line, const char *remedy,
							  const char *format, ...);

/* Reports the negative errno @error for the file as a whole, and returns it. */
int problem_errno(const struct reporter *reporter, int error);

#endif
