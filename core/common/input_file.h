/* SPDX-License-Identifier: MIT */
/* Opening a file so that it can be read more than once, and the limits on every table. */
#ifndef CORE_COMMON_INPUT_FILE_H
#define CORE_COMMON_INPUT_FILE_H

#include <stdint.h>
#include <sys/types.h>

#include "problem.h"

/* For a workbook, these hold after unpacking. */
#define TABLE_FILE_MAX ((off_t)256 << 20)
#define TABLE_ROW_MAX 65536UL

/* Returns a descriptor of the reporter's file, or of a copy in memory if it is a pipe. */
int input_file_open(const struct reporter *reporter);

/* Of all the *@len bytes at such a descriptor, as key_hash() gives it. */
uint64_t input_file_hash(int fd, off_t *len);

/* Reports @error, for -EFBIG and -EMSGSIZE as one of the two limits, and returns it as -EFBIG. */
int input_file_report(const struct reporter *reporter, unsigned long line, int error);

#endif
