// SPDX-License-Identifier: MIT
#include "ledger.h"

#include <errno.h>
#include <string.h>

#include "daemon/common/log.h"

/* With these each of the two records takes at most 8 MB, in memory as on the disk. */
#define SIGHTINGS_MAX 200000
#define TITLES_MAX 10000
#define EACH_MAX 600

static int read_file(struct ledger *ledger, struct history *history, const char *name)
{
	int r = sightings_file_read(history, name, log_problem, &(struct problems){ 0 });

	ledger->foreign_file |= r == -EPROTO;
	return r;
}

void ledger_read(struct ledger *ledger)
{
	if (!getenv("STATE_DIRECTORY") || read_file(ledger, &ledger->all, SIGHTINGS_ALL) < 0)
		return;
	/* Version 0.1.0 kept only the first file, and showed all of it. */
	if (read_file(ledger, &ledger->unclaimed, SIGHTINGS_UNCLAIMED) == -ENOENT)
		sightings_file_read(&ledger->unclaimed, SIGHTINGS_ALL, NULL, NULL);
}

static bool is_fuller_than(const struct sightings *sightings, size_t percent)
{
	return sightings->count * 100 >= SIGHTINGS_MAX * percent ||
	       sightings_titles(sightings) * 100 >= TITLES_MAX * percent;
}

static void forget(struct ledger *ledger, int first_day)
{
	sightings_forget(&ledger->all.sightings, first_day, EACH_MAX);
	sightings_forget(&ledger->unclaimed.sightings, first_day, EACH_MAX);
	ledger->forgot = true;
}

/* Nothing goes by its age alone, or one scan under a wrong clock would wipe out the rest. */
static bool make_room(struct ledger *ledger, int today)
{
	const struct sightings *sightings = &ledger->all.sightings;

	if (!is_fuller_than(sightings, 100))
		return true;
	if (ledger->full_on == today)
		return false;
	for (int days = RHYTHM_MEMORY_DAYS; days >= 7 && is_fuller_than(sightings, 90);
	     days -= days / 4)
		forget(ledger, today - days);
	if (is_fuller_than(sightings, 90))
		ledger->full_on = today;
	return !is_fuller_than(sightings, 100);
}

bool ledger_add(struct ledger *ledger, const struct sale_seen *sale)
{
	const struct seen_title *seen = make_room(ledger, sale->day) ?
						sightings_add(&ledger->all.sightings, sale->gtin,
							      sale->addon, sale->day, 1) :
						NULL;

	if (!seen)
		return false;
	if (!sale->claimed)
		sightings_add(&ledger->unclaimed.sightings, sale->gtin, sale->addon, sale->day, 1);
	if (seen->sightings.len > 2 * EACH_MAX * sizeof(struct sighting))
		forget(ledger, 0);
	return true;
}

bool ledger_write(struct ledger *ledger)
{
	int r;

	if (ledger->foreign_file)
		return true;
	/* In this order, since the other file alone would count as unclaimed. */
	r = sightings_file_write(&ledger->unclaimed.sightings, SIGHTINGS_UNCLAIMED) ?:
		    sightings_file_write(&ledger->all.sightings, SIGHTINGS_ALL);
	if (r < 0 && log_is_due(ledger->failures, ledger->failures + 1))
		log_warning("cannot save what the titles' rhythms are learnt from: %s",
			    strerror(-r));
	ledger->failures += r < 0;
	return r >= 0;
}

void ledger_clear(struct ledger *ledger)
{
	sightings_clear(&ledger->all.sightings);
	sightings_clear(&ledger->unclaimed.sightings);
}
