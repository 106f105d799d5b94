// SPDX-License-Identifier: MIT
#include <errno.h>
#include <poll.h>
#include <pubscan/client.h>

#include "host/common/util.h"
#include "host/event/field.h"
#include "status.h"

#define FIRST_ANSWER_NS (3 * NS_PER_S)

struct pubscan_client {
	struct client_options options;
	struct cursor_file file;
	struct link link;
	struct roster roster;
	struct sequence sequence;
	struct watch watch;
	struct status status;
};

DEFINE_CLEANUP(struct pubscan_client *, pubscan_client_free)

static int save_place(struct pubscan_client *client)
{
	return client->sequence.is_joined ?
		       cursor_file_save(&client->file, &client->sequence.done) :
		       0;
}

static void await_first_look(struct pubscan_client *client)
{
	u64 end_ns = clock_ns(CLOCK_MONOTONIC) + FIRST_ANSWER_NS;
	struct watch *watch = &client->watch;

	while (client->link.bus && (watch->looking || (watch->is_stale && !watch->is_settled)) &&
	       ms_until(end_ns)) {
		if (watch_advance(watch))
			continue;
		link_rest(&client->link);
		poll(&(struct pollfd){ client->link.epoll, POLLIN, 0 }, 1, ms_until(end_ns));
	}
}

int pubscan_client_new(struct pubscan_client **client, const char *const *options)
{
	CLEANUP(pubscan_client_freep) struct pubscan_client *made = malloc(sizeof(*made));

	if (!made)
		return -ENOMEM;
	*made = (struct pubscan_client){
		.file.fd = -1,
		.roster = { TAILQ_HEAD_INITIALIZER(made->roster.list), &made->link,
			    &made->options },
		.sequence = { &made->roster, .held = STAILQ_HEAD_INITIALIZER(made->sequence.held) },
		.watch = { &made->link, &made->roster, .sequence = &made->sequence },
	};
	TRY(link_open(&made->link));
	TRY(client_options_read(&made->options, options, &made->file));
	TRY(pubscan_event_new(&made->sequence.scan));
	TRY(pubscan_event_new(&made->status.told));
	TRY(pubscan_event_new(&made->status.draft));
	watch_start(&made->watch);
	await_first_look(made);
	/* A place in a new backlog waits until the status has told of the old one's loss. */
	if (!made->sequence.missed)
		TRY(save_place(made));
	link_ring(&made->link);
	*client = made;
	made = NULL;
	return 0;
}

void pubscan_client_free(struct pubscan_client *client)
{
	if (!client)
		return;
	if (client->options.claim)
		roster_release(&client->roster, 0);
	watch_stop(&client->watch);
	roster_clear(&client->roster);
	link_close(&client->link);
	closep(&client->file.fd);
	client_options_clear(&client->options);
	pubscan_event_free(client->sequence.scan);
	pubscan_event_free(client->status.told);
	pubscan_event_free(client->status.draft);
	free(client);
}

int pubscan_client_fd(const struct pubscan_client *client)
{
	return client->link.epoll;
}

static int find_event(struct pubscan_client *client, const struct pubscan_event **event)
{
	struct sequence *sequence = &client->sequence;

	do {
		if (!sequence->missed)
			TRY(save_place(client));
		if (TRY(status_take(&client->status, &client->watch))) {
			*event = client->status.told;
			return PUBSCAN_CLIENT_STATUS;
		}
		if (client->watch.is_settled && !sequence->missed && sequence_take(sequence)) {
			*event = sequence->scan;
			return PUBSCAN_CLIENT_SCAN;
		}
	} while (sequence->stray || watch_advance(&client->watch));
	return sequence->missed ? 0 : save_place(client);
}

int pubscan_client_dispatch(struct pubscan_client *client, const struct pubscan_event **event)
{
	int r = find_event(client, event);

	if (r)
		link_ring(&client->link);
	else
		link_rest(&client->link);
	return r;
}

int pubscan_client_beep(struct pubscan_client *client, const char *scanner, const char *beep)
{
	const struct roster_entry *entry = roster_find(&client->roster, scanner);

	if (strcmp(beep, "good") != 0 && strcmp(beep, "error") != 0)
		return -EINVAL;
	if (!entry || !entry->is_present)
		return -ENODEV;
	if (!field_number(entry->properties, "CanBeep"))
		return -EOPNOTSUPP;
	link_ring(&client->link);
	TRY(link_send(&client->link,
		      &(struct link_call){ entry->path, BUS_SCANNER, .member = "Beep" }, "s",
		      beep));
	return 0;
}

int pubscan_client_release(struct pubscan_client *client, unsigned int seconds)
{
	if (seconds > BUS_LINGER_MAX_S)
		return -EINVAL;
	client->options.claim = false;
	watch_release(&client->watch, seconds);
	link_ring(&client->link);
	return 0;
}

void pubscan_client_claim(struct pubscan_client *client)
{
	client->options.claim = !client->options.all;
	watch_claim(&client->watch);
	link_ring(&client->link);
}
