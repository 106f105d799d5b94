/* SPDX-License-Identifier: MIT */
/* Claims, a library's gaps and the stock, on standard output. */
#ifndef CLI_COMMANDS_RETURNS_SHEETS_H
#define CLI_COMMANDS_RETURNS_SHEETS_H

#include "request.h"

/* As a table or as JSON. False, having said why, on failure. */
bool sheets_print_claims(const struct returns_request *request, const struct returns_notes *notes);

/* These return the exit status. */
int sheets_missing(struct returns_request *request);
int sheets_stock(struct returns_request *request);

#endif
