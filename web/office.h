/* SPDX-License-Identifier: MIT */
/* Suppliers' notes on the page: listing, showing, adding and removing them. It needs no tally. */
#ifndef WEB_OFFICE_H
#define WEB_OFFICE_H

#include "call.h"
#include "client/context.h"

struct office;

bool office_takes(const struct call *call);

/* Copies what the @context says of the notes, and the current language. NULL without memory. */
struct office *office_new(const struct decode_context *context);

/* In any thread. Frees the @office, which may be NULL. */
struct reply office_answer(struct office *office, const struct call *call);

#endif
