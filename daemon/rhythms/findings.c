// SPDX-License-Identifier: MIT
#include "findings.h"

#include <stdlib.h>
#include <string.h>

#include "core/rhythm/infer.h"

struct found_title {
	/* With only its stem. */
	struct seen_title head;
	/* What @inference went by, or NULL if it is out of date. */
	const struct profile *profile;
	struct inference *inference;
};

static size_t count_titles(const struct findings *findings)
{
	return findings->titles.len / sizeof(struct found_title);
}

static struct found_title *title_at(const struct findings *findings, size_t index)
{
	return (struct found_title *)findings->titles.bytes + index;
}

static struct found_title *look_up(const struct findings *findings, const char *gtin)
{
	uint32_t place = key_map_get(&findings->places, sightings_key(gtin));

	return place ? title_at(findings, place - 1) : NULL;
}

bool findings_find(struct findings *findings, const char *gtin, struct rhythm *rhythm)
{
	const struct found_title *found;
	bool has_rhythm;

	pthread_mutex_lock(&findings->lock);
	found = look_up(findings, gtin);
	has_rhythm =
		found && found->inference &&
		inference_rhythm(found->inference, seen_title_edition(&found->head, gtin), rhythm);
	pthread_mutex_unlock(&findings->lock);
	return has_rhythm;
}

static struct found_title *add_title(struct findings *findings, const struct seen_title *title)
{
	struct found_title added = { .head.stem_len = title->stem_len };

	memcpy(added.head.stem, title->stem, sizeof(title->stem));
	pthread_mutex_lock(&findings->lock);
	if (buffer_append(&findings->titles, &added, sizeof(added)) == 0)
		key_map_set(&findings->places, sightings_key(title->stem), count_titles(findings));
	pthread_mutex_unlock(&findings->lock);
	return look_up(findings, title->stem);
}

static void replace(struct findings *findings, struct found_title *found,
		    struct inference *inference, const struct profile *profile)
{
	struct inference *former = found->inference;

	pthread_mutex_lock(&findings->lock);
	found->inference = inference;
	pthread_mutex_unlock(&findings->lock);
	found->profile = profile;
	free(former);
}

void findings_renew(struct findings *findings, struct sightings *sightings,
		    struct seen_title *title, const struct profile *profile)
{
	struct found_title *found = look_up(findings, title->stem) ?: add_title(findings, title);

	if (found && found->profile != profile)
		replace(findings, found, inference_make(sightings, title, profile), profile);
}

void findings_outdate(struct findings *findings, const char *gtin)
{
	struct found_title *found = look_up(findings, gtin);

	if (found)
		found->profile = NULL;
}

void findings_prune(struct findings *findings, const struct sightings *sightings)
{
	for (size_t i = 0; i < count_titles(findings); i++)
		if (!sightings_find(sightings, title_at(findings, i)->head.stem))
			replace(findings, title_at(findings, i), NULL, NULL);
}

void findings_clear(struct findings *findings)
{
	for (size_t i = 0; i < count_titles(findings); i++)
		free(title_at(findings, i)->inference);
	free(findings->titles.bytes);
	free(findings->places.slots);
}
