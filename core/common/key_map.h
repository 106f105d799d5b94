/* SPDX-License-Identifier: MIT */
/* A hash table from numbers to numbers. */
#ifndef CORE_COMMON_KEY_MAP_H
#define CORE_COMMON_KEY_MAP_H

#include <stddef.h>
#include <stdint.h>

struct key_slot {
	uint64_t key;
	/* 0 in a free slot. */
	uint32_t value;
} __attribute__((packed));

/* Starts zeroed. @slots is the caller's to free. */
struct key_map {
	struct key_slot *slots;
	size_t size;
	size_t count;
};

/* 0 if @key is not there. */
uint32_t key_map_get(const struct key_map *map, uint64_t key);

/* @value is not 0. -ENOMEM. */
int key_map_set(struct key_map *map, uint64_t key, uint32_t value);

#endif
