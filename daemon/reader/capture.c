// SPDX-License-Identifier: MIT
#include "capture.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/eventfd.h>

#include "daemon/common/log.h"
#include "host/common/background.h"

static u64 count_frames(const struct assembly *assembly)
{
	const struct pubscan_counters *counters = &assembly->stream.counters;

	return counters->scans + counters->oversize + counters->fragments + counters->line_errors;
}

/* Needs the lock. Returns whether there is news. */
static bool take_input(struct capture *capture, bool last)
{
	u64 before = count_frames(capture->assembly);
	int r;

	if (capture->ended)
		return false;
	r = assembly_read(capture->assembly, capture->device);
	if (r < 0 || last) {
		assembly_end(capture->assembly);
		capture->ended = true;
		return true;
	}
	return count_frames(capture->assembly) != before || (r && capture->tell_all);
}

static void wait_for_input(struct capture *capture, bool paused, u64 deadline)
{
	struct pollfd fds[] = { { capture->nudge, POLLIN, 0 },
				{ paused ? -1 : capture->device, POLLIN, 0 } };
	u64 now = clock_ns(CLOCK_MONOTONIC), left = deadline > now ? deadline - now : 0;
	struct timespec limit = { (time_t)(left / NS_PER_S), (long)(left % NS_PER_S) };

	ppoll(fds, ARRAY_SIZE(fds), deadline && !paused ? &limit : NULL, NULL);
	if (fds[0].revents)
		eventfd_read(capture->nudge, &(eventfd_t){ 0 });
}

static void *run_thread(void *data)
{
	struct capture *capture = data;

	while (!capture->ended) {
		bool news, paused;
		u64 deadline;

		pthread_mutex_lock(&capture->lock);
		news = take_input(capture, false);
		paused = assembly_is_paused(capture->assembly);
		deadline = pubscan_stream_deadline(&capture->assembly->stream);
		pthread_mutex_unlock(&capture->lock);
		if (news)
			eventfd_write(capture->news, 1);
		if (!capture->ended)
			wait_for_input(capture, paused, deadline);
	}
	return NULL;
}

/* Whoever holds the lock runs at the thread's priority while the thread waits for it. */
static int make_lock(pthread_mutex_t *lock)
{
	pthread_mutexattr_t attributes;
	int error;

	pthread_mutexattr_init(&attributes);
	pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
	error = pthread_mutex_init(lock, &attributes);
	pthread_mutexattr_destroy(&attributes);
	return -(error == ENOTSUP ? pthread_mutex_init(lock, NULL) : error);
}

static void raise_priority(pthread_t thread)
{
	int r = background_hurry(thread);

	if (r < 0)
		log_warning("cannot read in real time (%s), so a busy machine may drop scans",
			    strerror(-r));
}

int capture_start(struct capture *capture, struct assembly *assembly, int device)
{
	capture->assembly = assembly;
	capture->device = device;
	/* The last daemon may have left scans. */
	capture->news = eventfd(1, EFD_NONBLOCK | EFD_CLOEXEC);
	capture->nudge = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	if (capture->news < 0 || capture->nudge < 0)
		return -errno;
	TRY(make_lock(&capture->lock));
	TRY(background_start(&capture->thread, run_thread, capture));
	capture->running = true;
	/* A tty buffers thousands of scans by itself. */
	if (assembly->stream.transport != PUBSCAN_TRANSPORT_SERIAL)
		raise_priority(capture->thread);
	return 0;
}

void capture_stop(struct capture *capture)
{
	if (!capture->assembly)
		return;
	if (capture->running) {
		capture->ended = true;
		capture_resume(capture);
		pthread_join(capture->thread, NULL);
		pthread_mutex_destroy(&capture->lock);
	}
	closep(&capture->news);
	closep(&capture->nudge);
}

void capture_resume(struct capture *capture)
{
	eventfd_write(capture->nudge, 1);
}

void capture_catch_up(struct capture *capture, bool last)
{
	pthread_mutex_lock(&capture->lock);
	if (take_input(capture, last))
		eventfd_write(capture->news, 1);
	pthread_mutex_unlock(&capture->lock);
	capture_resume(capture);
}

void capture_set_framing(struct capture *capture, const struct pubscan_framing *framing)
{
	pthread_mutex_lock(&capture->lock);
	capture->assembly->stream.framing = *framing;
	pthread_mutex_unlock(&capture->lock);
	capture_resume(capture);
}

struct pubscan_counters capture_counters(struct capture *capture)
{
	struct pubscan_counters counters;

	pthread_mutex_lock(&capture->lock);
	counters = capture->assembly->stream.counters;
	pthread_mutex_unlock(&capture->lock);
	return counters;
}

static bool check_between_scans(struct capture *capture, bool then_end)
{
	bool between;

	pthread_mutex_lock(&capture->lock);
	between = assembly_is_between_scans(capture->assembly, capture->device);
	if (between && then_end)
		capture->ended = true;
	pthread_mutex_unlock(&capture->lock);
	return between;
}

bool capture_is_between_scans(struct capture *capture)
{
	return check_between_scans(capture, false);
}

bool capture_end_between_scans(struct capture *capture)
{
	return check_between_scans(capture, true);
}
