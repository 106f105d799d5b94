/* SPDX-License-Identifier: MIT */
/* Where the numbering of scans starts, so that it rises from one boot to the next. */
#ifndef DAEMON_BACKLOG_SEQ_H
#define DAEMON_BACKLOG_SEQ_H

#include "host/common/util.h"

u64 seq_start(void);

#endif
