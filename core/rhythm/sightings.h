/* SPDX-License-Identifier: MIT */
/* Which add-ons were seen on which days, for each title. */
#ifndef CORE_RHYTHM_SIGHTINGS_H
#define CORE_RHYTHM_SIGHTINGS_H

#include "core/common/buffer.h"
#include "core/common/key_map.h"
#include "core/identifier/identifier.h"
#include "rhythm.h"

/**
 * struct seen_title - the barcodes that share a stem, such as an ISSN
 * @stem: their first 12 digits, with the edition as zeros
 * @stem_len: how many of them are not the edition
 * @sightings: of struct sighting; see seen_title_sorted()
 * @note: the caller's, on the heap; freed with the title
 */
struct seen_title {
	char stem[GTIN_SIZE];
	size_t stem_len;
	struct buffer sightings;
	bool sorted;
	void *note;
};

/* Starts zeroed. @titles is of struct seen_title, which move as it grows. */
struct sightings {
	struct buffer titles;
	struct key_map places;
	size_t count;
};

static inline size_t sightings_titles(const struct sightings *sightings)
{
	return sightings->titles.len / sizeof(struct seen_title);
}

static inline struct seen_title *sightings_title(const struct sightings *sightings, size_t index)
{
	return (struct seen_title *)sightings->titles.bytes + index;
}

/* Whether such a barcode can name a periodical's issue by its add-on. */
bool sightings_can_take(const char *gtin, const char *addon);

/*
 * A card of 15 or 18 digits can pass as a product with an add-on, so something has to vouch for it:
 * the title list, the scanner, or a country whose standard gives periodicals such codes.
 * @symbology may be NULL.
 */
bool sightings_can_trust(const char *gtin, const char *symbology, bool is_listed);

/* For what sightings_can_take(). NULL if memory is short. */
struct seen_title *sightings_add(struct sightings *sightings, const char *gtin, const char *addon,
				 int day, int count);

/* The same for all barcodes of one title; 0 for what has no 13 digits. */
uint64_t sightings_key(const char *gtin);

struct seen_title *sightings_find(const struct sightings *sightings, const char *gtin);

/* Oldest first, each barcode once a day. Sets *@count. */
struct sighting *seen_title_sorted(struct sightings *sightings, struct seen_title *title,
				   size_t *count);

unsigned int seen_title_edition(const struct seen_title *title, const char *gtin);
void seen_title_gtin(const struct seen_title *title, unsigned int edition, char gtin[GTIN_SIZE]);
void sighting_addon(const struct sighting *sighting, char addon[ADDON_SIZE]);

/* Drops the days before @first_day, and all but the latest @each_max sightings of a title. */
int sightings_forget(struct sightings *sightings, int first_day, size_t each_max);

void sightings_clear(struct sightings *sightings);

#endif
