/* SPDX-License-Identifier: MIT */
/*
 * Keeps a program's lists current from a thread of its own. It watches their files, gathers the
 * changes, and loads what has changed. The program only swaps pointers; the former lists are freed
 * by the thread too.
 */
#ifndef HOST_SETTINGS_LOADER_H
#define HOST_SETTINGS_LOADER_H

#include "host/common/problems.h"
#include "host/common/util.h"
#include "lists.h"

/**
 * struct loader_options - the functions are called in the loader's thread
 * @overrides: their texts are borrowed
 * @watched: the kinds of list that are loaded again when their files change
 * @report: its data is a struct problems
 * @loaded: gets the new @lists of these @kinds before they are offered; may be NULL
 * @minds_empty: as in struct lists_source
 */
struct loader_options {
	struct lists_overrides overrides;
	unsigned int watched;
	pubscan_problem_fn report;
	void (*loaded)(void *data, const struct lists *lists, unsigned int kinds);
	void *data;
	bool minds_empty;
};

/**
 * struct load - what a load has brought
 * @ticket: it has read the files after the loader_ask() that gave this, and after all before
 * @afresh: it has read all, as it was asked to
 * @kinds: the lists that it has replaced. One that failed stays as it was
 * @result: the first failure, or 0
 */
struct load {
	u64 ticket;
	bool afresh;
	unsigned int kinds;
	int result;
	struct problems problems;
};

struct loader;

int loader_new(struct loader **loader, const struct loader_options *options);
void loader_free(struct loader *loader);

/*
 * Has all lists read afresh by these @settings, which then hold. With NULL, only what has changed
 * so far is, at once. Returns a ticket, above 0.
 */
u64 loader_ask(struct loader *loader, const struct settings *settings);

/* Loads also have the deliveries since this @day; with 0, no longer. If it @is_lacking, one is due.
 */
void loader_reach_back(struct loader *loader, int day, bool is_lacking);

/* Becomes readable when a load is ready. */
int loader_fd(const struct loader *loader);

/* Whether a load is ready. @options then borrow its titles and deliveries, until it is taken. */
bool loader_peek(struct loader *loader, struct pubscan_options *options, struct load *load);

/* Swaps a load that is ready into @lists, and is false if there is none. Make options anew then. */
bool loader_take(struct loader *loader, struct lists *lists, struct load *load);

/* Takes loads until the one with that @ticket. The `kinds` of @load are those of them all. */
void loader_wait(struct loader *loader, u64 ticket, struct lists *lists, struct load *load);

#endif
