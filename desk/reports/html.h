/* SPDX-License-Identifier: MIT */
/* Text in a page. */
#ifndef DESK_HTML_H
#define DESK_HTML_H

#include <stdio.h>

/* Writes @text for an element or an attribute, cut after @max characters. */
void html_put(FILE *out, const char *text, size_t max);

#endif
