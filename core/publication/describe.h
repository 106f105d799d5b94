/* SPDX-License-Identifier: MIT */
/* From a publication to its event's fields. */
#ifndef CORE_PUBLICATION_DESCRIBE_H
#define CORE_PUBLICATION_DESCRIBE_H

#include "publication.h"

/* Adds every field from `kind` on. */
void publication_describe(const struct publication *publication,
			  const struct pubscan_options *options, struct pubscan_event *event);

#endif
