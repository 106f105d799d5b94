/* SPDX-License-Identifier: MIT */
/*
 * Converting a file with another project's library, in a process of its own. A damaged file then
 * cannot crash or hold up the caller, and the caller does not grow by that library.
 */
#ifndef CORE_WORKBOOK_HELPER_H
#define CORE_WORKBOOK_HELPER_H

#include <stdio.h>

/* Reads @fd and writes XML to @out. -ELIBACC: its library is missing. -EILSEQ: the file is bad. */
typedef int (*helper_fn)(int fd, FILE *out);

/* Takes over @fd. Returns a descriptor of the XML, or @convert's error; -EILSEQ if that died. */
int helper_convert(int fd, helper_fn convert);

/* Writes @text as the content of an XML element or attribute. */
void helper_put_text(FILE *out, const char *text);

#endif
