/* SPDX-License-Identifier: MIT */
/* Files on the page: listing, showing, adding and removing suppliers' notes, and a till's sales. */
#ifndef WEB_OFFICE_OFFICE_H
#define WEB_OFFICE_OFFICE_H

#include "web/http/call.h"
#include "client/context.h"

struct office;

bool office_takes(const struct call *call);

/* Copies what the @context says of the lists, the @tally's path and the current language. NULL
 * without memory. */
struct office *office_new(const struct decode_context *context, const char *tally);

/* In any thread. Frees the @office, which may be NULL. */
struct reply office_answer(struct office *office, const struct call *call);

#endif
