/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The kernel's basic types, for the same source in user space. Only compiler headers are used. */
#ifndef PUBSCAN_BASE_H
#define PUBSCAN_BASE_H

#include <linux/types.h>

#ifdef __KERNEL__
#include <linux/kernel.h>
#else
#include <stdbool.h>
#include <stddef.h>

#define u8 __u8
#define u16 __u16
#define u32 __u32
#define u64 __u64

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#endif

static inline void pubscan_copy(void *to, const void *from, size_t len)
{
	for (size_t i = 0; i < len; i++)
		((u8 *)to)[i] = ((const u8 *)from)[i];
}

static inline bool pubscan_same(const void *a, const void *b, size_t len)
{
	for (size_t i = 0; i < len; i++)
		if (((const u8 *)a)[i] != ((const u8 *)b)[i])
			return false;
	return true;
}

#endif
