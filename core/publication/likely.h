/* SPDX-License-Identifier: MIT */
/* A guess at the issue from one scan, by the fact that shops sell current copies. */
#ifndef CORE_PUBLICATION_LIKELY_H
#define CORE_PUBLICATION_LIKELY_H

#include "publication.h"

/* For a copy that nothing dates or numbers. False unless one reading is far likelier than all. */
bool likely_issue(const struct publication *publication, struct issue *issue);

#endif
