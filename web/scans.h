/* SPDX-License-Identifier: MIT */
/* GET /events. Each page has a connection to the bus of its own, so its claims end with it. */
#ifndef WEB_SCANS_H
#define WEB_SCANS_H

#include "web/http/stream.h"

enum MHD_Result scans_start(struct streams *streams, const struct request *request, bool session);

/* Passes on what has come for each page. */
void scans_pump(struct streams *streams);

#endif
