// SPDX-License-Identifier: MIT
#include "sightings.h"

#include <stdlib.h>

#include "core/common/text.h"

#define DIGITS 12
/* In a history that is in order, the same barcode on the same day is never further back. */
#define LOOK_BACK 8

bool sightings_can_take(const char *gtin, const char *addon)
{
	enum kind kind;

	if (strlen(gtin) != 13 || text_digits(gtin, 13) != 13 ||
	    !pubscan_symbol_is_addon((const u8 *)addon, strlen(addon)))
		return false;
	kind = identifier_kind(gtin);
	return (!kind || kind == KIND_PERIODICAL) && !profile_market(gtin)->date.pattern;
}

bool sightings_can_trust(const char *gtin, const char *symbology, bool is_listed)
{
	return is_listed || text_starts(symbology ?: "", "]E") || *profile_market(gtin)->prefix;
}

uint64_t sightings_key(const char *gtin)
{
	size_t len = profile_stem_len(gtin) ?: DIGITS;

	return strlen(gtin) == 13 ? text_number(gtin, len) * 16 + len : 0;
}

struct seen_title *sightings_find(const struct sightings *sightings, const char *gtin)
{
	uint32_t place = key_map_get(&sightings->places, sightings_key(gtin));

	return place ? sightings_title(sightings, place - 1) : NULL;
}

static struct seen_title *add_title(struct sightings *sightings, const char *gtin)
{
	struct seen_title title = { "0000000000000", profile_stem_len(gtin) ?: DIGITS,
				    .sorted = true };
	size_t count = sightings_titles(sightings);

	memcpy(title.stem, gtin, title.stem_len);
	if (buffer_append(&sightings->titles, &title, sizeof(title)) < 0)
		return NULL;
	if (key_map_set(&sightings->places, sightings_key(gtin), count + 1) == 0)
		return sightings_title(sightings, count);
	sightings->titles.len -= sizeof(title);
	return NULL;
}

static int compare_sightings(const void *a, const void *b)
{
	const struct sighting *one = a, *other = b;

	return one->day - other->day			   ?:
		       (int)one->addon - (int)other->addon ?:
							     one->edition - other->edition;
}

static void add_count(struct sighting *sighting, int count)
{
	sighting->count =
		count < UINT16_MAX - sighting->count ? sighting->count + count : UINT16_MAX;
}

struct seen_title *sightings_add(struct sightings *sightings, const char *gtin, const char *addon,
				 int day, int count)
{
	struct seen_title *title = sightings_find(sightings, gtin) ?: add_title(sightings, gtin);
	struct sighting added = { day,
				  text_number(addon, strlen(addon)) + (addon[2] ? FIVE_DIGITS : 0),
				  0, 0 };
	struct sighting *all;
	size_t known;

	if (!title)
		return NULL;
	all = (struct sighting *)title->sightings.bytes;
	known = title->sightings.len / sizeof(added);
	added.edition = seen_title_edition(title, gtin);
	for (size_t back = 1; back <= known && back <= LOOK_BACK; back++) {
		if (compare_sightings(&all[known - back], &added) == 0) {
			add_count(&all[known - back], count);
			return title;
		}
	}
	title->sorted &= !known || compare_sightings(&all[known - 1], &added) < 0;
	add_count(&added, count);
	if (buffer_append(&title->sightings, &added, sizeof(added)) < 0)
		return NULL;
	sightings->count++;
	return title;
}

struct sighting *seen_title_sorted(struct sightings *sightings, struct seen_title *title,
				   size_t *count)
{
	struct sighting *all = (struct sighting *)title->sightings.bytes;
	size_t known = title->sightings.len / sizeof(*all);

	*count = known;
	if (title->sorted)
		return all;
	qsort(all, known, sizeof(*all), compare_sightings);
	*count = 0;
	for (size_t i = 0; i < known; i++) {
		if (*count && compare_sightings(&all[*count - 1], &all[i]) == 0)
			add_count(&all[*count - 1], all[i].count);
		else
			all[(*count)++] = all[i];
	}
	sightings->count -= known - *count;
	title->sightings.len = *count * sizeof(*all);
	title->sorted = true;
	return all;
}

unsigned int seen_title_edition(const struct seen_title *title, const char *gtin)
{
	return text_number(gtin + title->stem_len, DIGITS - title->stem_len);
}

void seen_title_gtin(const struct seen_title *title, unsigned int edition, char gtin[GTIN_SIZE])
{
	memcpy(gtin, title->stem, title->stem_len);
	text_put_number(gtin + title->stem_len, DIGITS - title->stem_len, edition);
	identifier_add_check_digit(gtin);
}

void sighting_addon(const struct sighting *sighting, char addon[ADDON_SIZE])
{
	size_t len = sighting->addon >= FIVE_DIGITS ? 5 : 2;

	text_put_number(addon, len, sighting->addon);
	addon[len] = '\0';
}

static void free_title(struct seen_title *title)
{
	free(title->sightings.bytes);
	free(title->note);
}

int sightings_forget(struct sightings *sightings, int first_day, size_t each_max)
{
	size_t kept = 0;
	int r = 0;

	free(sightings->places.slots);
	sightings->places = (struct key_map){ 0 };
	for (size_t i = 0; i < sightings_titles(sightings); i++) {
		struct seen_title *title = sightings_title(sightings, i);
		size_t count, first = 0;
		struct sighting *all = seen_title_sorted(sightings, title, &count);

		while (first < count && (all[first].day < first_day || count - first > each_max))
			first++;
		if (first < count && !r)
			r = key_map_set(&sightings->places, sightings_key(title->stem), kept + 1);
		if (first == count || r < 0) {
			sightings->count -= count;
			free_title(title);
			continue;
		}
		sightings->count -= first;
		title->sightings.len -= first * sizeof(*all);
		memmove(all, all + first, title->sightings.len);
		buffer_trim(&title->sightings);
		*sightings_title(sightings, kept++) = *title;
	}
	sightings->titles.len = kept * sizeof(struct seen_title);
	return r;
}

void sightings_clear(struct sightings *sightings)
{
	for (size_t i = 0; i < sightings_titles(sightings); i++)
		free_title(sightings_title(sightings, i));
	free(sightings->titles.bytes);
	free(sightings->places.slots);
	*sightings = (struct sightings){ 0 };
}
