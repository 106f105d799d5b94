/* SPDX-License-Identifier: MIT */
/* An XLS file: its container, which libgsf opens, or its records with none. */
#ifndef CORE_WORKBOOK_XLS_H
#define CORE_WORKBOOK_XLS_H

#include "helper.h"

/*
 * A helper_fn with the errors of biff_convert(), and -ENOMSG for another program's file. It leaves
 * its memory to the end of the helper.
 */
int xls_convert(int fd, const struct given_encoding *encoding, FILE *out);

#endif
