/* SPDX-License-Identifier: MIT */
/* Whether a copy is due for credit, or why it is counted apart. */
#ifndef CLI_TALLY_STATUS_H
#define CLI_TALLY_STATUS_H

#include "tally.h"

const char *status_of(const struct pubscan_event *event, bool listed);

/* For people. */
const char *status_describe(const char *status);

#endif
