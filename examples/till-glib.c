// SPDX-License-Identifier: MIT
/*
 * A till in GLib's main loop, as under GTK. Usage: till-glib CURSOR-FILE
 * Build: cc -o till-glib till-glib.c $(pkg-config --cflags --libs pubscan-client glib-2.0)
 */
#include <glib-unix.h>
#include <pubscan/client.h>

static const char *field(const struct pubscan_event *event, const char *name, const char *otherwise)
{
	const char *text = pubscan_event_string(event, name);

	return text ? text : otherwise;
}

static gboolean on_readable(int fd, GIOCondition condition, void *client)
{
	const struct pubscan_event *event;
	int r;

	(void)fd, (void)condition;
	while ((r = pubscan_client_dispatch(client, &event)) > 0) {
		const struct pubscan_value *fields = pubscan_event_root(event);
		const char *state = field(event, "state", "");

		if (r == PUBSCAN_CLIENT_SCAN) {
			g_print("sell %s %s %s\n", field(event, "gtin", "-"),
				field(event, "issue_start", field(event, "likely_start", "-")),
				field(event, "cursor", "-"));
			continue;
		}
		if (pubscan_value_integer(pubscan_value_find(fields, "missed")))
			g_print("scans may have been missed\n");
		g_print("%s%s\n", g_str_equal(state, "ready") ? "" : "do not scan: ", state);
	}
	if (r < 0)
		g_printerr("till-glib: %s\n", g_strerror(-r));
	return G_SOURCE_CONTINUE;
}

int main(int argc, char **argv)
{
	const char *options[] = { "claim", "1", "cursor_file", argc > 1 ? argv[1] : NULL, NULL };
	struct pubscan_client *client;
	int r = pubscan_client_new(&client, options);

	if (r < 0) {
		g_printerr("till-glib: %s\n", g_strerror(-r));
		return 1;
	}
	g_unix_fd_add(pubscan_client_fd(client), G_IO_IN, on_readable, client);
	g_main_loop_run(g_main_loop_new(NULL, FALSE));
	return 0;
}
