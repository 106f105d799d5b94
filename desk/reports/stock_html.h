/* SPDX-License-Identifier: MIT */
/* The stock as a page to print, with a chart for each title. */
#ifndef DESK_REPORTS_STOCK_HTML_H
#define DESK_REPORTS_STOCK_HTML_H

#include "stock.h"

/* @event is from stock_add_lines(). */
void stock_write_html(FILE *out, const struct pubscan_event *event);

/* Gives @visit the sentences that say how the figures are to be read. */
void stock_visit_remarks(const struct pubscan_event *event,
			 void (*visit)(FILE *out, const char *text), FILE *out);

#endif
