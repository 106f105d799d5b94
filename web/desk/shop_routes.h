/* SPDX-License-Identifier: MIT */
/* The shop's settings on the page, and the copy of its tally. They need an open session. */
#ifndef WEB_DESK_SHOP_ROUTES_H
#define WEB_DESK_SHOP_ROUTES_H

#include "web_desk.h"

/* @event is empty, and for scratch. */
struct reply shop_routes_answer(struct web_desk *web, const struct call *call,
				struct pubscan_event *event);

#endif
