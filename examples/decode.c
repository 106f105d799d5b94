// SPDX-License-Identifier: MIT
/*
 * Prints a code's text fields.
 *
 *	cc decode.c $(pkg-config --cflags --libs pubscan) -o decode
 *	./decode 9770862592005+51 2026-12-18 weekly
 */
#include <stdio.h>
#include <string.h>

#include <pubscan.h>

int main(int argc, char **argv)
{
	struct pubscan_options *options = NULL;
	struct pubscan_event *event = NULL;
	int r;

	if (argc != 3 && argc != 4) {
		fputs("usage: decode CODE SCAN-DATE [PERIODICITY]\n", stderr);
		return 2;
	}
	r = pubscan_options_new(&options);
	if (r == 0)
		r = pubscan_options_set(options, "on", argv[2]);
	if (r == 0)
		r = pubscan_options_set(options, "periodicity", argv[3]);
	if (r == 0)
		r = pubscan_event_new(&event);
	if (r == 0)
		r = pubscan_decode(options, argv[1], strlen(argv[1]), event);
	if (r == 0) {
		pubscan_value_foreach(field, pubscan_event_root(event))
			if (pubscan_value_type(field) == PUBSCAN_STRING)
				printf("%s: %s\n", pubscan_value_name(field),
				       pubscan_value_string(field));
	} else {
		fprintf(stderr, "decode: %s\n", strerror(-r));
	}
	pubscan_event_free(event);
	pubscan_options_free(options);
	return r < 0;
}
