/* SPDX-License-Identifier: MIT */
/* What the page /returns asks of its desk. It runs in the desk's thread. */
#ifndef WEB_DESK_ROUTES_H
#define WEB_DESK_ROUTES_H

#include "web/http/call.h"
#include "web_desk.h"

struct reply desk_routes_answer(struct web_desk *web, const struct call *call);

#endif
