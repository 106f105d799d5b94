/* SPDX-License-Identifier: MIT */
/* Whole pages with symbols on them. */
#ifndef CLI_COMMANDS_LABEL_PAGE_H
#define CLI_COMMANDS_LABEL_PAGE_H

#include "rules.h"

/* The cover's outline, with the symbol in its place. */
void page_proof(struct drawing *drawing, const struct cover *cover, const struct barcode *barcode);

/* A4, for setting up a scanner. @event is for its own use. */
void page_test_sheet(struct drawing *drawing, const struct pubscan_options *options,
		     struct pubscan_event *event);

#endif
