/* SPDX-License-Identifier: MIT */
/* The shop's settings on the page, and the copy of its tally. See struct route. */
#ifndef WEB_DESK_SHOP_ROUTES_H
#define WEB_DESK_SHOP_ROUTES_H

#include "web_desk.h"

struct reply shop_show_settings(struct web_desk *web, const struct call *call,
				struct pubscan_event *event);
struct reply shop_change_setting(struct web_desk *web, const struct call *call,
				 struct pubscan_event *event);
struct reply shop_copy_tally(struct web_desk *web, const struct call *call,
			     struct pubscan_event *event);

#endif
