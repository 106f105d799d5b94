/* SPDX-License-Identifier: MIT */
/*
 * Converting a file with another project's library, in a process of its own. A damaged file then
 * cannot crash or hold up the caller, and the caller does not grow by that library.
 */
#ifndef CORE_WORKBOOK_HELPER_H
#define CORE_WORKBOOK_HELPER_H

#include <stdbool.h>
#include <stdio.h>

/* The @name for text whose file names none, or NULL. With @is_sure, it was given for this file. */
struct given_encoding {
	const char *name;
	bool is_sure;
};

/*
 * Reads @fd and writes XML to @out. -ELIBACC: its library is missing. -EILSEQ: the file is bad.
 * -EINVAL: there is no such @encoding.
 */
typedef int (*helper_fn)(int fd, const struct given_encoding *encoding, FILE *out);

/*
 * Takes over @fd. Returns a descriptor of the XML, or @convert's error. -EFBIG and -ETIME: it has
 * reached a limit. -EILSEQ: it died.
 */
int helper_convert(int fd, const struct given_encoding *encoding, helper_fn convert);

/* Writes @text as the content of an XML element or attribute. */
void helper_put_text(FILE *out, const char *text);

#endif
