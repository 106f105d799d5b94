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
	/* After a restart of the bus, the reservation is our own. A purpose is kept instead. */
	bool waiting = claimer->waiting && (claimer->purpose || !claimer_has_claimed(claimer, id));
	const char *purpose = claimer->purpose ?: waiting ? "" : NULL;
	const char *method = waiting ? "ClaimIfFree" : purpose ? "ClaimFor" : "Claim";
	int r;

	if (claimer_leaves_alone(claimer, id))
		return false;
	r = sd_bus_call_method(bus, daemon, path, BUS_SCANNER, method, &error, NULL,
			       purpose ? "s" : NULL, purpose);
	claimer->released &= r < 0;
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

void claimer_forget_others(struct claimer *claimer)
{
	tdestroy(claimer->theirs, free);
	claimer->theirs = NULL;
}

struct leaving {
	sd_bus *bus;
	const char *daemon;
	unsigned int seconds;
};

static void leave(const void *node, VISIT visit, void *data)
{
	const struct leaving *leaving = data;
	CLEANUP(freep) char *path = NULL;

	if ((visit != leaf && visit != postorder) ||
	    sd_bus_path_encode(BUS_SCANNERS, *(char *const *)node, &path) < 0)
		return;
	if (leaving->seconds)
		sd_bus_call_method_async(leaving->bus, NULL, leaving->daemon, path, BUS_SCANNER,
					 "Leave", NULL, NULL, "u", leaving->seconds);
	else
		sd_bus_call_method(leaving->bus, leaving->daemon, path, BUS_SCANNER, "Release",
				   NULL, NULL, NULL);
}

void claimer_leave_all(struct claimer *claimer, sd_bus *bus, const char *daemon,
		       unsigned int seconds)
{
	if (!claimer->released)
		twalk_r(claimer->ours, leave, &(struct leaving){ bus, daemon, seconds });
	claimer->released |= !seconds;
}

void claimer_clear(struct claimer *claimer)
{
	tdestroy(claimer->ours, free);
	tdestroy(claimer->theirs, free);
}
