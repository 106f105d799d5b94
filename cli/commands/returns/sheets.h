/* SPDX-License-Identifier: MIT */
/* A library's gaps and the stock, on standard output. */
#ifndef CLI_COMMANDS_RETURNS_SHEETS_H
#define CLI_COMMANDS_RETURNS_SHEETS_H

#include "request.h"

/* These return the exit status. */
int sheets_missing(struct returns_request *request);
int sheets_stock(struct returns_request *request);

#endif
