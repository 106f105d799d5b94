/* SPDX-License-Identifier: MIT */
/* The fields that say which issue of a periodical this is, or why that cannot be said. */
#ifndef CORE_PUBLICATION_ISSUE_FIELDS_H
#define CORE_PUBLICATION_ISSUE_FIELDS_H

#include "publication.h"

/* Adds `issue_status` and what goes with it. What is no periodical gets only a delivery's recall.
 */
void issue_fields_add(const struct publication *publication, struct pubscan_event *event);

/* Reads the issue by the barcode's rule alone. False if that gives none. */
bool issue_fields_by_rule(const struct publication *publication, struct issue *issue);

#endif
