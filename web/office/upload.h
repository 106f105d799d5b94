/* SPDX-License-Identifier: MIT */
/*
 * Taking in a note that the page has sent. Nothing is kept between calls: the page sends the file
 * again with each answer, and at last with `save`.
 */
#ifndef WEB_OFFICE_UPLOAD_H
#define WEB_OFFICE_UPLOAD_H

#include "web/http/call.h"
#include "note_fields.h"
#include "host/settings/lists.h"

/* @source says how the settings read a table. */
struct reply upload_answer(const struct table_source *source, const struct lists_overrides *flags,
			   const char *folder, const struct call *call, struct note_fields *fields);

#endif
