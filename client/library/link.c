// SPDX-License-Identifier: MIT
#include "link.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>

#include "host/common/util.h"

#define FROM_DAEMON "type='signal',sender='" BUS_NAME "',"

static int watch(const struct link *link, int operation, int fd, uint32_t events)
{
	struct epoll_event event = { .events = events };

	return fd < 0 || epoll_ctl(link->epoll, operation, fd, &event) < 0 ? -errno : 0;
}

int link_open(struct link *link)
{
	struct timespec tick = { .tv_nsec = NS_PER_S / TICKS_PER_S };

	*link = (struct link){ .timer = -1, .bell = -1, .socket = -1 };
	link->epoll = epoll_create1(EPOLL_CLOEXEC);
	if (link->epoll < 0)
		return -errno;
	link->timer = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
	TRY(watch(link, EPOLL_CTL_ADD, link->timer, EPOLLIN));
	link->bell = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	TRY(watch(link, EPOLL_CTL_ADD, link->bell, EPOLLIN));
	return timerfd_settime(link->timer, 0, &(struct itimerspec){ tick, tick }, NULL) ? -errno :
											   0;
}

void link_close(struct link *link)
{
	/* The epoll is left as it is, since after fork() it is the parent's too. */
	closep(&link->epoll);
	link->epoll = -1;
	link_disconnect(link);
	closep(&link->timer);
	closep(&link->bell);
}

static int start_listening(struct link *link)
{
	static const char *const matches[] = {
		"type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='" BUS_NAME
		"'",
		FROM_DAEMON "interface='org.freedesktop.DBus.ObjectManager'",
		FROM_DAEMON "member='PropertiesChanged'",
		FROM_DAEMON "interface='" BUS_SCANNER "',member='Scanned'",
	};

	for (size_t i = 0; i < ARRAY_SIZE(matches); i++)
		TRY(sd_bus_add_match_async(link->bus, NULL, matches[i], NULL, NULL, NULL));
	link->socket = fcntl(TRY(sd_bus_get_fd(link->bus)), F_DUPFD_CLOEXEC, 3);
	link->events = POLLIN;
	return watch(link, EPOLL_CTL_ADD, link->socket, EPOLLIN);
}

int link_connect(struct link *link, bool session)
{
	int r = session ? sd_bus_open_user(&link->bus) : sd_bus_open_system(&link->bus);

	if (r >= 0)
		r = start_listening(link);
	if (r < 0)
		link_disconnect(link);
	return r;
}

void link_disconnect(struct link *link)
{
	if (link->epoll >= 0)
		watch(link, EPOLL_CTL_DEL, link->socket, 0);
	closep(&link->socket);
	link->socket = -1;
	link->bus = sd_bus_close_unref(link->bus);
	*link->daemon = '\0';
}

void link_ring(struct link *link)
{
	if (!link->is_ringing)
		eventfd_write(link->bell, 1);
	link->is_ringing = true;
}

void link_rest(struct link *link)
{
	int events = link->bus ? sd_bus_get_events(link->bus) : -ENOTCONN;

	if (events >= 0 && events != link->events &&
	    !watch(link, EPOLL_CTL_MOD, link->socket,
		   events & POLLOUT ? EPOLLIN | EPOLLOUT : EPOLLIN))
		link->events = events;
	if (link->is_ringing)
		eventfd_read(link->bell, &(eventfd_t){ 0 });
	link->is_ringing = false;
}

bool link_take_tick(struct link *link)
{
	uint64_t count;

	return read(link->timer, &count, sizeof(count)) > 0;
}

int link_send(struct link *link, const struct link_call *call, const char *types, ...)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *message = NULL;
	va_list arguments;
	int r;

	if (!link->bus || (!call->to_name && !*link->daemon))
		return -ENOTCONN;
	TRY(sd_bus_message_new_method_call(link->bus, &message,
					   call->to_name ? BUS_NAME : link->daemon, call->path,
					   call->interface, call->member));
	TRY(sd_bus_message_set_auto_start(message, call->starts));
	va_start(arguments, types);
	r = sd_bus_message_appendv(message, types, arguments);
	va_end(arguments);
	TRY(r);
	if (!call->slot)
		return sd_bus_send(link->bus, message, NULL);
	link_cancel(call->slot);
	return sd_bus_call_async(link->bus, call->slot, message, call->on_reply, call->data,
				 UINT64_MAX);
}
