/* SPDX-License-Identifier: MIT */
/* What the pages /returns and /arrivals can ask for. */
#ifndef WEB_DESK_ROUTES_H
#define WEB_DESK_ROUTES_H

#include "web/office/office.h"
#include "web_desk.h"

/**
 * struct route - has one of the two functions, unless the server's thread answers it
 * @changes: it has to be a POST
 * @is_touch: it is refused if the page has not shown the last scan
 * @at_desk: runs in the desk's thread, with an open session. Its event is empty
 */
struct route {
	const char *action;
	bool changes, is_touch;
	struct reply (*at_desk)(struct web_desk *web, const struct call *call,
				struct pubscan_event *event);
	office_fn in_office;
};

/* NULL if there is none. */
const struct route *routes_find(const char *action);

struct reply routes_answer_at_desk(const struct route *route, struct web_desk *web,
				   const struct call *call);

#endif
