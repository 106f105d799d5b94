/* SPDX-License-Identifier: MIT */
/* Which scans may be somebody's card, and which are safe to pass on. */
#ifndef DAEMON_BACKLOG_PRIVACY_H
#define DAEMON_BACKLOG_PRIVACY_H

#include "host/common/util.h"

/* A book, music or a periodical, also one that has no ISSN. */
bool privacy_is_publication(const struct pubscan_event *event);

/* Text, or a code that is wrong as a product's. Cards are among both. */
bool privacy_is_text(const struct pubscan_event *event);

/* That, or a number that a shop or a library gives out itself. */
bool privacy_may_be_card(const struct pubscan_event *event);

#endif
