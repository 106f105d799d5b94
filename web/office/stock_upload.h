/* SPDX-License-Identifier: MIT */
/* The stock report, from sales that the page has sent. It loads the lists and the tally itself. */
#ifndef WEB_OFFICE_STOCK_UPLOAD_H
#define WEB_OFFICE_STOCK_UPLOAD_H

#include "host/settings/lists.h"
#include "web/http/call.h"
#include "note_fields.h"

struct stock_upload {
	const struct settings *settings;
	const struct lists_overrides *flags;
	const char *tally;
	int today;
};

/*
 * Has the `file` with its `problems`, and a `question` if one is open. Unless the file is refused
 * or only a `preview` is asked for, it has the report as `html` and `csv`.
 */
struct reply stock_upload_answer(const struct stock_upload *upload, const struct call *call,
				 struct note_fields *fields);

#endif
