/* SPDX-License-Identifier: MIT */
/* What the page /returns asks for, below that path. */
#ifndef CLI_COMMANDS_SERVE_DESK_ROUTES_H
#define CLI_COMMANDS_SERVE_DESK_ROUTES_H

#include "web_desk.h"

/* @action is the rest of the path, such as "/lines". */
enum MHD_Result desk_routes_answer(struct web_desk *web, const struct request *request,
				   const char *action);

#endif
