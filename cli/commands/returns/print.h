/* SPDX-License-Identifier: MIT */
/* Sheets and notes on standard output. */
#ifndef CLI_COMMANDS_RETURNS_PRINT_H
#define CLI_COMMANDS_RETURNS_PRINT_H

#include "desk/reports/notes.h"
#include "request.h"

extern const struct sheet_medium print_medium;

/* In the @request's format. False, having said why, on failure. */
bool print_notes(const struct returns_request *request, const struct returns_notes *notes);

/* The same for the list `lines` in the context's event, but never as a page. */
bool print_sheet(const struct returns_request *request, const struct sheet_column *columns);

#endif
