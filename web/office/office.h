/* SPDX-License-Identifier: MIT */
/* Files on the page: listing, showing, adding and removing suppliers' notes, and a till's sales. */
#ifndef WEB_OFFICE_OFFICE_H
#define WEB_OFFICE_OFFICE_H

#include "web/http/call.h"
#include "client/context.h"

struct office;

typedef struct reply (*office_fn)(struct office *office, const struct call *call);

struct reply office_list_notes(struct office *office, const struct call *call);
struct reply office_show_note(struct office *office, const struct call *call);
struct reply office_take_note(struct office *office, const struct call *call);
struct reply office_remove_note(struct office *office, const struct call *call);
struct reply office_take_stock(struct office *office, const struct call *call);

/* Copies what the @context says of the lists, the @tally's path and the current language. NULL
 * without memory. */
struct office *office_new(const struct decode_context *context, const char *tally);

/* In any thread. Frees the @office, which may be NULL. */
struct reply office_answer(struct office *office, office_fn answer, const struct call *call);

#endif
