/* SPDX-License-Identifier: MIT */
/* What all pages to print have in common. They are for A4, and need no other file. */
#ifndef DESK_REPORTS_PAGE_H
#define DESK_REPORTS_PAGE_H

#include "desk/returns_note.h"
#include "html.h"

/* Characters of a title or a scan. */
#define TEXT_MAX 80

void page_start(FILE *out, const char *title, bool numbers_sheets);

/* The @tag may have attributes. */
void page_put_element(FILE *out, const char *tag, const char *text);

void page_put_sentence(FILE *out, const char *text);
void page_put_heading(FILE *out, const struct returns_note *note);
void page_put_signature(FILE *out, const char *who);

#endif
