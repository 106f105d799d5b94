// SPDX-License-Identifier: MIT
#include "relay.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <poll.h>
#include <sys/eventfd.h>

#include "host/common/background.h"

/* Some 400 scans. */
#define PIPE_SIZE (1024 * 1024)

/* False if the relay is to stop. */
static bool wait_for(const struct relay *relay, int fd, short events)
{
	struct pollfd fds[] = { { relay->stop, POLLIN, 0 }, { fd, events, 0 } };

	poll(fds, ARRAY_SIZE(fds), -1);
	return !fds[0].revents;
}

static void *run_thread(void *data)
{
	struct relay *relay = data;

	while (wait_for(relay, relay->device, POLLIN)) {
		/* Less than PIPE_BUF, so that they are written in one piece. */
		struct input_event events[64];
		ssize_t len = read(relay->device, events, sizeof(events));

		if (len < 0 && errno == EAGAIN)
			continue;
		if (len <= 0 || !wait_for(relay, relay->pipe[1], POLLOUT) ||
		    write(relay->pipe[1], events, len) != len)
			break;
	}
	close(relay->pipe[1]);
	return NULL;
}

int relay_start(struct relay *relay, int device)
{
	int r;

	*relay = (struct relay){ .device = device, .pipe = { -1, -1 } };
	relay->stop = eventfd(0, EFD_CLOEXEC);
	r = relay->stop < 0 || pipe2(relay->pipe, O_CLOEXEC) < 0 ?
		    -errno :
		    background_start(&relay->thread, run_thread, relay);
	if (r < 0) {
		closep(&relay->stop);
		closep(&relay->pipe[0]);
		closep(&relay->pipe[1]);
		return r;
	}
	relay->running = true;
	fcntl(relay->pipe[0], F_SETPIPE_SZ, PIPE_SIZE);
	/* Only root is allowed this. */
	background_hurry(relay->thread);
	return relay->pipe[0];
}

void relay_stop(struct relay *relay)
{
	if (!relay->running)
		return;
	eventfd_write(relay->stop, 1);
	pthread_join(relay->thread, NULL);
	close(relay->stop);
	close(relay->pipe[0]);
}
