// SPDX-License-Identifier: MIT
#include "loader.h"

#include <errno.h>
#include <malloc.h>
#include <poll.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>

#include "core/common/folder.h"
#include "core/deliveries/load.h"
#include "host/common/background.h"
#include "host/common/path_watch.h"

/* Changes are gathered until the files have been quiet for a moment, but not for ever. */
#define QUIET_NS (50 * PUBSCAN_NS_PER_MS)
#define GATHER_MAX_NS NS_PER_S
/* The notes' tag in the watch is their kind. Each path of titles has one from this bit on. */
#define TITLES_AT 3

struct loader {
	struct loader_options options;
	pthread_t thread;
	/* Two eventfds: to wake the thread, and to say that a load is ready. */
	int nudge, ready;

	/* Held only to copy these. */
	pthread_mutex_t lock;
	struct settings asked_settings;
	/* The last ticket given, and the last one for which all is to be read. */
	u64 asked_ticket, afresh_ticket;
	int asked_since;
	bool since_is_lacking, ending;
	/* While this is set, @lists and @load are the program's to take. Else they are the
	 * thread's. */
	bool offered;
	struct lists lists;
	struct load load;

	/* The thread's own. The settings' sections are not copied, and not used. */
	struct settings settings;
	struct path_watch watch;
	struct note_cache cache;
	struct buffer titles_in_force;
};

static bool is_being_written(void *watch, const char *name)
{
	return path_watch_is_being_written(watch, name);
}

/* Before the files are read, so that whatever the load misses is a change. */
static void renew_watch(struct loader *loader)
{
	struct lists_overrides chosen = lists_choose(&loader->settings, &loader->options.overrides);
	const char *paths[TITLES_AT + LIST_PATHS_MAX] = { NULL };
	struct list_paths titles;
	int r;

	list_paths_split(&titles, chosen.titles);
	if (loader->options.watched & LIST_TITLES)
		memcpy(paths + TITLES_AT, titles.each, titles.count * sizeof(*paths));
	if (loader->options.watched & LIST_DELIVERIES)
		paths[__builtin_ctz(LIST_DELIVERIES)] = chosen.deliveries;
	r = loader->watch.fd < 0 ? -EMFILE :
				   path_watch_set(&loader->watch, paths, ARRAY_SIZE(paths));
	if (r < 0)
		loader->options.report(&loader->load.problems, chosen.deliveries, 0,
				       "changes cannot be watched for, and may go unseen",
				       "raise the limits in /proc/sys/fs/inotify");
}

static void load_and_offer(struct loader *loader, u64 ticket, bool afresh)
{
	struct load *load = &loader->load;

	*load = (struct load){
		ticket, afresh, afresh ? LIST_ALL : loader->watch.changes, 0, { 0 }
	};
	load->kinds = (load->kinds & LIST_ALL) | (load->kinds >> TITLES_AT ? LIST_TITLES : 0);
	loader->watch.changes = 0;
	if (load->kinds)
		renew_watch(loader);
	/* Whoever asks wants to hear of each fault again, and to have every file as it is now. */
	if (afresh)
		note_cache_clear(&loader->cache);
	loader->cache.is_being_written = afresh ? NULL : is_being_written;
	load->result = lists_read(
		&loader->lists, &load->kinds,
		&(struct lists_source){ &loader->settings, &loader->options.overrides,
					loader->options.report, &load->problems, &loader->cache,
					&load->problems, &loader->titles_in_force,
					loader->options.minds_empty, false });
	if (loader->options.loaded)
		loader->options.loaded(loader->options.data, &loader->lists, load->kinds);
	pthread_mutex_lock(&loader->lock);
	loader->offered = true;
	pthread_mutex_unlock(&loader->lock);
	eventfd_write(loader->ready, 1);
}

/* When the changes so far are to be loaded, and when the first of them came; else both 0. */
struct gathering {
	u64 due_ns, since_ns;
};

/* Returns for how long poll() may wait. */
static int gather_changes(struct loader *loader, struct gathering *gathering)
{
	unsigned int before = loader->watch.changes;
	u64 now = clock_ns(CLOCK_MONOTONIC);
	int wait_ms;

	loader->watch.changes = 0;
	wait_ms = path_watch_read(&loader->watch);
	if (loader->watch.changes || (before && !gathering->since_ns)) {
		gathering->since_ns = gathering->since_ns ?: now;
		if (now < gathering->since_ns + GATHER_MAX_NS)
			gathering->due_ns = now + QUIET_NS;
	}
	loader->watch.changes |= before;
	return gathering->due_ns ? ms_until(gathering->due_ns) : wait_ms;
}

static void *run_thread(void *data)
{
	struct gathering gathering = { 0 };
	struct loader *loader = data;
	bool was_offered = false;

	background_give_way();
	for (;;) {
		struct pollfd fds[] = { { loader->nudge, POLLIN, 0 },
					{ loader->watch.fd, POLLIN, 0 } };
		bool offered, ending, afresh;
		int wait_ms;
		u64 ticket;

		eventfd_read(loader->nudge, &(eventfd_t){ 0 });
		pthread_mutex_lock(&loader->lock);
		loader->settings = loader->asked_settings;
		ticket = loader->asked_ticket;
		if (loader->since_is_lacking)
			loader->watch.changes |= LIST_DELIVERIES;
		loader->since_is_lacking = false;
		loader->options.overrides.since = loader->asked_since;
		afresh = loader->afresh_ticket > loader->load.ticket;
		offered = loader->offered;
		ending = loader->ending;
		pthread_mutex_unlock(&loader->lock);
		if (ending)
			return NULL;
		if (was_offered && !offered && loader->load.kinds) {
			lists_clear(&loader->lists);
			/* Loading, and the program's start, leave far more heap than running needs.
			 */
			malloc_trim(0);
		}
		wait_ms = gather_changes(loader, &gathering);
		was_offered = offered;
		if (offered) {
			poll(fds, 1, -1);
		} else if (ticket != loader->load.ticket || (gathering.due_ns && !wait_ms)) {
			gathering = (struct gathering){ 0 };
			load_and_offer(loader, ticket, afresh);
			was_offered = true;
		} else {
			poll(fds, ARRAY_SIZE(fds), wait_ms);
		}
	}
}

static void release(struct loader *loader)
{
	closep(&loader->nudge);
	closep(&loader->ready);
	lists_clear(&loader->lists);
	path_watch_close(&loader->watch);
	note_cache_clear(&loader->cache);
	free(loader->titles_in_force.bytes);
	free(loader);
}

int loader_new(struct loader **loader, const struct loader_options *options)
{
	struct loader *made = malloc(sizeof(*made));
	int r;

	if (!made)
		return -ENOMEM;
	*made = (struct loader){
		.options = *options,
		.asked_since = options->overrides.since,
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.watch = { .fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC),
			   .matters = folder_is_list_name },
		.cache.data = &made->watch,
	};
	made->nudge = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	made->ready = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	r = made->nudge < 0 || made->ready < 0 ? -errno :
						 background_start(&made->thread, run_thread, made);
	if (r < 0)
		release(made);
	else
		*loader = made;
	return r;
}

void loader_free(struct loader *loader)
{
	if (!loader)
		return;
	pthread_mutex_lock(&loader->lock);
	loader->ending = true;
	pthread_mutex_unlock(&loader->lock);
	eventfd_write(loader->nudge, 1);
	pthread_join(loader->thread, NULL);
	release(loader);
}

u64 loader_ask(struct loader *loader, const struct settings *settings)
{
	u64 ticket;

	pthread_mutex_lock(&loader->lock);
	ticket = ++loader->asked_ticket;
	if (settings) {
		loader->asked_settings = *settings;
		loader->afresh_ticket = ticket;
	}
	pthread_mutex_unlock(&loader->lock);
	eventfd_write(loader->nudge, 1);
	return ticket;
}

void loader_reach_back(struct loader *loader, int day, bool is_lacking)
{
	pthread_mutex_lock(&loader->lock);
	loader->asked_since = day;
	loader->since_is_lacking |= is_lacking;
	pthread_mutex_unlock(&loader->lock);
}

int loader_fd(const struct loader *loader)
{
	return loader->ready;
}

bool loader_peek(struct loader *loader, struct pubscan_options *options, struct load *load)
{
	if (poll(&(struct pollfd){ loader->ready, POLLIN, 0 }, 1, 0) <= 0)
		return false;
	pthread_mutex_lock(&loader->lock);
	*load = loader->load;
	if (load->kinds & LIST_TITLES)
		options->titles = loader->lists.titles;
	if (load->kinds & LIST_DELIVERIES)
		options->deliveries = loader->lists.deliveries;
	pthread_mutex_unlock(&loader->lock);
	return true;
}

bool loader_take(struct loader *loader, struct lists *lists, struct load *load)
{
	if (eventfd_read(loader->ready, &(eventfd_t){ 0 }) < 0)
		return false;
	pthread_mutex_lock(&loader->lock);
	*load = loader->load;
	lists_swap(lists, &loader->lists, load->kinds);
	loader->offered = false;
	pthread_mutex_unlock(&loader->lock);
	eventfd_write(loader->nudge, 1);
	return true;
}

void loader_wait(struct loader *loader, u64 ticket, struct lists *lists, struct load *load)
{
	unsigned int kinds = 0;

	for (*load = (struct load){ 0 }; load->ticket < ticket; kinds |= load->kinds) {
		poll(&(struct pollfd){ loader->ready, POLLIN, 0 }, 1, -1);
		loader_take(loader, lists, load);
	}
	load->kinds = kinds;
}
