// SPDX-License-Identifier: MIT
#include "key_map.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#define FIRST_SIZE 64

/* The slot that has @key, or the free one where it belongs. */
static struct key_slot *find_slot(const struct key_map *map, uint64_t key)
{
	uint64_t mixed = key * 0x9e3779b97f4a7c15ULL;
	size_t at =
		(mixed ^ mixed >> 32) * 0x9e3779b97f4a7c15ULL >> (64 - __builtin_ctzll(map->size));

	while (map->slots[at].value && map->slots[at].key != key)
		at = (at + 1) & (map->size - 1);
	return &map->slots[at];
}

uint32_t key_map_get(const struct key_map *map, uint64_t key)
{
	return map->size ? find_slot(map, key)->value : 0;
}

/* Keeps at least half of the slots free. */
static int make_room(struct key_map *map)
{
	struct key_map grown = { NULL, map->size ? 2 * map->size : FIRST_SIZE, map->count };

	if (map->count < map->size / 2)
		return 0;
	grown.slots = calloc(grown.size, sizeof(*grown.slots));
	if (!grown.slots)
		return -ENOMEM;
	for (size_t i = 0; i < map->size; i++)
		if (map->slots[i].value)
			*find_slot(&grown, map->slots[i].key) = map->slots[i];
	free(map->slots);
	*map = grown;
	return 0;
}

int key_map_set(struct key_map *map, uint64_t key, uint32_t value)
{
	struct key_slot *slot;

	if (make_room(map) < 0)
		return -ENOMEM;
	slot = find_slot(map, key);
	map->count += !slot->value;
	*slot = (struct key_slot){ key, value };
	return 0;
}

uint64_t key_hash(uint64_t hash, const void *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++)
		hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3ULL;
	return hash;
}

const char *key_hash_text(uint64_t hash, char text[KEY_HASH_TEXT_SIZE])
{
	snprintf(text, KEY_HASH_TEXT_SIZE, "%016llx", (unsigned long long)hash);
	return text;
}
