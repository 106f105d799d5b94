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

#define KEY_HASH_START 0xcbf29ce484222325ULL

/* Adds bytes to a key that began as KEY_HASH_START. It is FNV-1a. */
uint64_t key_hash(uint64_t hash, const void *bytes, size_t len);

#define KEY_HASH_TEXT_SIZE 17

/* Returns @text, with the hexadecimal digits of @hash. */
const char *key_hash_text(uint64_t hash, char text[KEY_HASH_TEXT_SIZE]);

/* 0 if @key is not there. */
uint32_t key_map_get(const struct key_map *map, uint64_t key);

/* @value is not 0. -ENOMEM. */
int key_map_set(struct key_map *map, uint64_t key, uint32_t value);

#endif
