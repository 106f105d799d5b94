// SPDX-License-Identifier: MIT
#include "claimer.h"

#include <string.h>

static int compare_ids(const void *one, const void *other)
{
	return strcmp(one, other);
}

static void remember(void **ids, const char *id)
{
	char *copy = tfind(id, ids, compare_ids) ? NULL : strdup(id);

	if (copy && !tsearch(copy, ids, compare_ids))
		free(copy);
}

bool claimer_has_claimed(const struct claimer *claimer, const char *id)
{
	return tfind(id, &claimer->ours, compare_ids);
}

bool claimer_leaves_alone(const struct claimer *claimer, const char *id)
{
	return tfind(id, &claimer->theirs, compare_ids);
}

bool claimer_claim(struct claimer *claimer, sd_bus *bus, const char *daemon, const char *path,
		   const char *id)
{
	CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
	const char *purpose = claimer->purpose;
	int r;

	if (claimer_leaves_alone(claimer, id))
		return false;
	r = sd_bus_call_method(bus, daemon, path, BUS_SCANNER, purpose ? "ClaimFor" : "Claim",
			       &error, NULL, purpose ? "s" : NULL, purpose);
	if (r >= 0)
		remember(&claimer->ours, id);
	else if (!claimer->quiet)
		client_complain(r, &error);
	if (r >= 0 && claimer->linger_s)
		sd_bus_call_method(bus, daemon, path, BUS_SCANNER, "Linger", NULL, NULL, "u",
				   claimer->linger_s);
	if (sd_bus_error_has_name(&error, BUS_ERROR_BUSY))
		remember(&claimer->theirs, id);
	return r >= 0;
}

struct peer {
	sd_bus *bus;
	const char *daemon;
};

static void release(const void *node, VISIT visit, void *data)
{
	CLEANUP(freep) char *path = NULL;
	const struct peer *peer = data;

	if ((visit == leaf || visit == postorder) &&
	    sd_bus_path_encode(BUS_SCANNERS, *(char *const *)node, &path) >= 0)
		sd_bus_call_method(peer->bus, peer->daemon, path, BUS_SCANNER, "Release", NULL,
				   NULL, NULL);
}

void claimer_release_all(struct claimer *claimer, sd_bus *bus, const char *daemon)
{
	twalk_r(claimer->ours, release, &(struct peer){ bus, daemon });
}

void claimer_clear(struct claimer *claimer)
{
	tdestroy(claimer->ours, free);
	tdestroy(claimer->theirs, free);
}
