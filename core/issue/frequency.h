/* SPDX-License-Identifier: MIT */
/* The ways that people and library systems write a periodicity. */
#ifndef CORE_ISSUE_FREQUENCY_H
#define CORE_ISSUE_FREQUENCY_H

#include "periodicity.h"

/* These give PERIODICITY_UNKNOWN for what they do not understand. */
enum periodicity frequency_parse(const char *text);
enum periodicity frequency_from_marc(const char *letter);
/* @issues come out in @units of a @unit such as "week". */
enum periodicity frequency_from_rate(int issues, int units, const char *unit);

#endif
