// SPDX-License-Identifier: MIT
#include "rhythms.h"

#include <errno.h>

#include "core/common/text.h"
#include "core/rhythm/infer.h"
#include "core/titles/store.h"
#include "daemon/common/log.h"
#include "host/event/bus.h"
#include "host/event/field.h"

/* With these the record takes at most 8 MB, in memory as on the disk. */
#define SIGHTINGS_MAX 200000
#define TITLES_MAX 10000
#define EACH_MAX 600

static bool find_rhythm(void *data, const char *gtin, const struct profile *profile,
			struct rhythm *rhythm)
{
	struct sightings *sightings = &((struct rhythms *)data)->history.sightings;
	struct seen_title *title = sightings_find(sightings, gtin);

	if (title && !title->note)
		title->note = inference_make(sightings, title, profile);
	return title && title->note &&
	       inference_rhythm(title->note, seen_title_edition(title, gtin), rhythm);
}

struct rhythm_source rhythms_source(struct rhythms *rhythms)
{
	return (struct rhythm_source){ find_rhythm, rhythms };
}

static bool is_fuller_than(const struct sightings *sightings, size_t percent)
{
	return sightings->count * 100 >= SIGHTINGS_MAX * percent ||
	       sightings_titles(sightings) * 100 >= TITLES_MAX * percent;
}

/* Nothing goes by its age alone, or one scan under a wrong clock would wipe out the rest. */
static bool make_room(struct rhythms *rhythms, int today)
{
	struct sightings *sightings = &rhythms->history.sightings;

	if (!is_fuller_than(sightings, 100))
		return true;
	if (rhythms->full_on == today)
		return false;
	for (int days = RHYTHM_MEMORY_DAYS; days >= 7 && is_fuller_than(sightings, 90);
	     days -= days / 4)
		sightings_forget(sightings, today - days, EACH_MAX);
	if (is_fuller_than(sightings, 90))
		rhythms->full_on = today;
	return !is_fuller_than(sightings, 100);
}

/* A card of 15 or 18 digits can pass as a product with an add-on, so something has to vouch for it.
 */
static bool is_publication(const struct pubscan_event *event, bool listed,
			   const struct title *title)
{
	if (field_equals(event, "kind", "serial"))
		return true;
	return field_equals(event, "kind", "product") && !title->kind &&
	       (listed || text_starts(field_text(event, "symbology"), "]E") ||
		*profile_market(field_text(event, "gtin"))->prefix);
}

void rhythms_learn(struct rhythms *rhythms, const struct pubscan_options *options,
		   const struct pubscan_event *event)
{
	const char *gtin = field_text(event, "gtin"), *addon = field_text(event, "addon");
	struct sightings *sightings = &rhythms->history.sightings;
	struct seen_title *seen;
	struct title title;
	bool was_wanted;

	/* A returns desk scans old copies. */
	if (!sightings_can_take(gtin, addon) ||
	    text_starts(field_text(event, "purpose"), BUS_PURPOSE_RETURNS) ||
	    field_has_warning(event, "clock-unset") || field_has_warning(event, "converted") ||
	    !is_publication(event, titles_find(options->titles, gtin, &title), &title) ||
	    !make_room(rhythms, options->on))
		return;
	seen = sightings_add(sightings, gtin, addon, options->on, 1);
	if (!seen)
		return;
	/* Now, so that the next scan does not wait for it. */
	was_wanted = seen->note;
	free(seen->note);
	seen->note = was_wanted ? inference_make(sightings, seen,
						 title.profile ?:
							 profile_choose(gtin, options->profile)) :
				  NULL;
	if (seen->sightings.len > 2 * EACH_MAX * sizeof(struct sighting))
		sightings_forget(sightings, 0, EACH_MAX);
	if (!rhythms->foreign_file)
		saver_note_change(&rhythms->saver);
}

void rhythms_rethink(struct rhythms *rhythms)
{
	for (size_t i = 0; i < sightings_titles(&rhythms->history.sightings); i++) {
		struct seen_title *title = sightings_title(&rhythms->history.sightings, i);

		free(title->note);
		title->note = NULL;
	}
}

void rhythms_open(struct rhythms *rhythms, sd_event *loop)
{
	rhythms->saver = (struct saver){ .sightings = &rhythms->history.sightings, .loop = loop };
	if (getenv("STATE_DIRECTORY"))
		rhythms->foreign_file = sightings_file_read(&rhythms->history, log_problem,
							    &(struct problems){ 0 }) == -EPROTO;
}

void rhythms_close(struct rhythms *rhythms)
{
	saver_finish(&rhythms->saver);
	sightings_clear(&rhythms->history.sightings);
}
