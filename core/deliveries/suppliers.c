// SPDX-License-Identifier: MIT
#include "suppliers.h"

#include <errno.h>
#include <stdlib.h>

#include "core/common/key_map.h"
#include "core/common/text.h"
#include "core/common/words.h"

/* Copies the next part of a line of rules, and moves *@rules to the mark after it. */
static void take_part(const char **rules, const char *marks, char part[SUPPLIER_SIZE])
{
	size_t len = strcspn(*rules, marks);

	text_copy(part, *rules, len < SUPPLIER_SIZE ? len : SUPPLIER_SIZE - 1);
	*rules += len;
}

bool suppliers_find(const char *rules, const char *name, char own[SUPPLIER_SIZE],
		    unsigned int *dates)
{
	while (rules && *rules) {
		char part[SUPPLIER_SIZE];
		bool found;

		take_part(&rules, "\t\n", own);
		found = words_same(own, name);
		rules += *rules == '\t';
		take_part(&rules, "\t\n", part);
		*dates = *part & 3;
		while (*rules && *rules++ != '\n') {
			take_part(&rules, ",\n", part);
			found |= *part && words_same(part, name);
		}
		if (found)
			return true;
	}
	return false;
}

static bool has_small_letter(const char *text)
{
	for (const char *end = strchr(text, '\0'); text < end;) {
		uint32_t c = text_next(&text, end);

		if ((c >= 'a' && c <= 'z') || (c >= 0x430 && c < 0x460))
			return true;
	}
	return false;
}

/* Not in capitals if there is a choice, and with its accents. It must not depend on the order. */
static bool is_better_spelling(const char *one, const char *other)
{
	bool has_small = has_small_letter(one);

	if (has_small != has_small_letter(other))
		return has_small;
	return strlen(one) != strlen(other) ? strlen(one) > strlen(other) : strcmp(one, other) < 0;
}

/* Replaces an alias with its supplier's name. */
static int follow_rules(struct pubscan_deliveries *deliveries, const char *rules, uint32_t *text,
			struct key_map *named)
{
	const char *name = deliveries_text(deliveries, *text) ?: "";
	uint64_t key = words_hash(name);
	uint32_t known = key_map_get(named, key);
	char own[SUPPLIER_SIZE];

	if (!known) {
		known = UINT32_MAX;
		if (suppliers_find(rules, name, own, &(unsigned int){ 0 }) &&
		    !words_same(own, name)) {
			known = deliveries->texts.len;
			if (buffer_append_text(&deliveries->texts, own) < 0)
				return -ENOMEM;
		}
		if (key_map_set(named, key, known) < 0)
			return -ENOMEM;
	}
	*text = known == UINT32_MAX ? *text : known;
	return 0;
}

int suppliers_unify(struct pubscan_deliveries *deliveries, const char *rules)
{
	struct key_map named = { 0 }, best = { 0 };
	int r = 0;

	for (size_t i = 0; i < deliveries_count(deliveries) && r == 0; i++) {
		struct delivery *row = deliveries_at(deliveries, i);
		const char *name;
		uint32_t known;

		r = rules && *rules ? follow_rules(deliveries, rules, &row->supplier, &named) : 0;
		name = deliveries_text(deliveries, row->supplier) ?: "";
		known = key_map_get(&best, words_hash(name));
		if (r == 0 &&
		    (!known || is_better_spelling(name, deliveries_text(deliveries, known))))
			r = row->supplier ? key_map_set(&best, words_hash(name), row->supplier) : 0;
	}
	for (size_t i = 0; i < deliveries_count(deliveries) && r == 0; i++) {
		struct delivery *row = deliveries_at(deliveries, i);

		row->supplier = key_map_get(
			&best, words_hash(deliveries_text(deliveries, row->supplier) ?: ""));
	}
	free(named.slots);
	free(best.slots);
	return r;
}

static bool has_same_letters(const char *one, const char *other)
{
	char keys[2][WORDS_KEY_SIZE];

	for (int i = 0; i < 2; i++) {
		const char *name = i ? other : one;
		char *to = keys[i];

		words_key(name, strlen(name), to);
		for (const char *from = to; *from; from++)
			if (!text_is_digit(*from))
				*to++ = *from;
		*to = '\0';
	}
	return strcmp(keys[0], keys[1]) == 0 && !strchr(keys[0], '?');
}

bool suppliers_are_alike(const struct pubscan_deliveries *deliveries, const struct delivery *one,
			 const struct delivery *other)
{
	const char *name = deliveries_text(deliveries, one->supplier) ?: "",
		   *other_name = deliveries_text(deliveries, other->supplier) ?: "";

	if (has_same_letters(name, other_name))
		return one->flags & other->flags & ROW_SUPPLIER_ASSUMED;
	return words_lead(name, other_name) || words_lead(other_name, name) ||
	       (one->flags & ROW_SUPPLIER_ASSUMED && words_mention(name, other_name)) ||
	       (other->flags & ROW_SUPPLIER_ASSUMED && words_mention(other_name, name));
}
