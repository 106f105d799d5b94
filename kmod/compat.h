/* SPDX-License-Identifier: GPL-2.0-only */
/* All that the module knows about kernel versions. */
#ifndef PUBSCAN_COMPAT_H
#define PUBSCAN_COMPAT_H

#include <linux/version.h>

/* The types of a line discipline's receive_buf() changed in 6.6. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define pubscan_tty_flag char
#define pubscan_tty_count int
#else
#define pubscan_tty_flag u8
#define pubscan_tty_count size_t
#endif

#endif
