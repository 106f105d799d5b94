/* SPDX-License-Identifier: MIT */
/* A service's copy of the last settings that had no fault. It goes on with those. */
#ifndef HOST_SETTINGS_KEPT_H
#define HOST_SETTINGS_KEPT_H

#include "file.h"

/* The copy's name among a service's own files. It ends in the version of its format. */
#define KEPT_SETTINGS "settings1"

/**
 * struct settings_source - where a service's settings come from
 * @path: as for settings_texts_read()
 * @copy: the path of the copy, or NULL for none
 * @only_reads: the copy is another program's to renew
 */
struct settings_source {
	const char *path, *copy;
	bool only_reads;
	pubscan_problem_fn report;
	void *data;
};

/*
 * Replaces *@settings, which may be NULL, with those of the files. If they have a fault, the result
 * is negative, and *@settings are the first there is of: those that were in force and not partial,
 * the copy's, and the partial ones. So they stay NULL only without memory, or if the @path that was
 * given is not there.
 */
int settings_renew(struct settings **settings, const struct settings_source *source);

/* What to say once that has failed, of the @settings that it has left. */
const char *settings_fallback_text(const struct settings *settings);

#endif
