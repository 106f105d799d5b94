/* SPDX-License-Identifier: MIT */
/* Loading title lists, from files and folders. */
#ifndef CORE_TITLES_LOAD_H
#define CORE_TITLES_LOAD_H

#include "core/table/table.h"
#include "layers.h"

/*
 * Lays the lists at these @paths on each other. The @source's own path is not used. A file that
 * cannot be used is left out, and makes the `error` of *@titles. Fails only with -ENOMEM.
 */
int titles_load(struct pubscan_titles **titles, const char *const *paths, size_t n_paths,
		const struct table_source *source);

/* Gives @visit each list of a folder in their order, or else the @path itself. */
int titles_visit_files(const char *path, int (*visit)(void *data, const char *path), void *data);

/* Tells @report, which may be NULL, of each list that has no title. Returns how many there are. */
size_t titles_report_empty(const struct pubscan_titles *titles, pubscan_problem_fn report,
			   void *data);

#endif
