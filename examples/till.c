// SPDX-License-Identifier: MIT
/*
 * A till around poll(). Usage: till CURSOR-FILE
 * Build: cc -o till till.c $(pkg-config --cflags --libs pubscan-client)
 */
#include <poll.h>
#include <pubscan/client.h>
#include <stdio.h>
#include <string.h>

static const char *field(const struct pubscan_event *event, const char *name, const char *otherwise)
{
	const char *text = pubscan_event_string(event, name);

	return text ? text : otherwise;
}

/* After a crash the last scan may come again. Its cursor tells a real till that it has that one. */
static void sell(const struct pubscan_event *scan)
{
	printf("sell %s %s %s\n", field(scan, "gtin", "-"),
	       field(scan, "issue_start", field(scan, "likely_start", "-")),
	       field(scan, "cursor", "-"));
}

static void show(const struct pubscan_event *status)
{
	const char *state = field(status, "state", "");

	if (pubscan_value_integer(pubscan_value_find(pubscan_event_root(status), "missed")))
		puts("scans may have been missed");
	printf("%s%s\n", strcmp(state, "ready") ? "do not scan: " : "", state);
}

int main(int argc, char **argv)
{
	const char *options[] = { "claim", "1", "cursor_file", argc > 1 ? argv[1] : NULL, NULL };
	struct pubscan_client *client = NULL;
	const struct pubscan_event *event;
	int r = pubscan_client_new(&client, options);

	while (r >= 0) {
		r = pubscan_client_dispatch(client, &event);
		if (r == PUBSCAN_CLIENT_SCAN)
			sell(event);
		else if (r == PUBSCAN_CLIENT_STATUS)
			show(event);
		else if (r == 0)
			poll(&(struct pollfd){ pubscan_client_fd(client), POLLIN, 0 }, 1, -1);
		fflush(stdout);
	}
	fprintf(stderr, "till: %s\n", strerror(-r));
	pubscan_client_free(client);
	return 1;
}
