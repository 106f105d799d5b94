// SPDX-License-Identifier: MIT
#include "ledger.h"

#include <string.h>

/* Past this many, unplugged scanners that no one claims are forgotten, the oldest first. */
#define LEDGERS_KEPT 256

static const struct {
	const char *name;
	const char *fault;
} counters[N_COUNTERS] = {
	[COUNTER_SCANS] = { "scans", NULL },
	[COUNTER_LOST] = { "lost", "scans lost to a full queue" },
	[COUNTER_OVERSIZE] = { "oversize", "device's fault: frames dropped as too long" },
	[COUNTER_FRAGMENTS] = { "fragments", "device's fault: scans cut short" },
	[COUNTER_LINE_ERRORS] = { "line_errors", "frames dropped for line errors or overruns" },
	[COUNTER_DISABLED] = { "disabled", NULL },
	[COUNTER_NOT_RETYPED] = { "not_retyped", "scans that the desktop's layout cannot type" },
	[COUNTER_SERIALS] = { "serials", NULL },
	[COUNTER_NO_ADDON] = { "no_addon", NULL },
	[COUNTER_UNLISTED] = { "unlisted", NULL },
};

struct ledger *ledger_find(struct daemon *daemon, const char *id)
{
	struct ledger *ledger;

	LIST_FOREACH(ledger, &daemon->ledgers, link)
		if (strcmp(ledger->id, id) == 0)
			return ledger;
	return NULL;
}

static void ledger_free(struct ledger *ledger)
{
	LIST_REMOVE(ledger, link);
	sd_bus_track_unref(ledger->claim_track);
	free(ledger->claimant);
	free(ledger);
}

static void forget_oldest(struct daemon *daemon)
{
	struct ledger *ledger, *oldest = NULL;
	size_t count = 0;

	LIST_FOREACH(ledger, &daemon->ledgers, link) {
		count++;
		if (!ledger->scanner && !ledger->claimant)
			oldest = ledger;
	}
	if (count >= LEDGERS_KEPT && oldest)
		ledger_free(oldest);
}

struct ledger *ledger_get(struct daemon *daemon, const char *id)
{
	struct ledger *ledger = ledger_find(daemon, id);

	if (ledger)
		return ledger;
	forget_oldest(daemon);
	ledger = calloc(1, sizeof(*ledger));
	if (!ledger)
		return NULL;
	ledger->daemon = daemon;
	snprintf(ledger->id, sizeof(ledger->id), "%s", id);
	LIST_INSERT_HEAD(&daemon->ledgers, ledger, link);
	return ledger;
}

void ledger_free_all(struct daemon *daemon)
{
	for (struct ledger *ledger = LIST_FIRST(&daemon->ledgers), *next; ledger; ledger = next) {
		next = LIST_NEXT(ledger, link);
		ledger_free(ledger);
	}
}

void ledger_count(struct ledger *ledger, enum counter counter, u64 more)
{
	u64 *count = &ledger->counts[counter];

	if (counters[counter].fault && log_is_due(*count, *count + more))
		log_warning("%s: %s: %llu so far", ledger->id, counters[counter].fault,
			    *count + more);
	*count += more;
}

void ledger_catch_up(struct ledger *ledger, struct pubscan_counters *seen,
		     const struct pubscan_counters *now)
{
	ledger_count(ledger, COUNTER_SCANS, now->scans - seen->scans);
	ledger_count(ledger, COUNTER_LOST, now->lost - seen->lost);
	ledger_count(ledger, COUNTER_OVERSIZE, now->oversize - seen->oversize);
	ledger_count(ledger, COUNTER_FRAGMENTS, now->fragments - seen->fragments);
	ledger_count(ledger, COUNTER_LINE_ERRORS, now->line_errors - seen->line_errors);
	*seen = *now;
}

const char *ledger_counter_name(enum counter counter)
{
	return counters[counter].name;
}
