// SPDX-License-Identifier: MIT
/* The first two bytes choose the options; the rest is typed, scanned, hyphenated and encoded. */
#include "fuzz.h"

static const char *const profiles[] = { NULL, "cz", "vn", "vn-2000", "uk",
					"sk", "it", "us", "de",	     "pl" };
static const char *const periodicities[] = { NULL,	 "daily",	"weekly", "monthly",
					     "seasonal", "half-yearly", "annual", "numbered" };
static const char *const symbologies[] = { "", "]E0", "]E4", "]X0", "]I1", "]C1", "]Q1", "]E" };

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	CLEANUP(pubscan_options_freep) struct pubscan_options *options = fixed_options();
	CLEANUP(freep) char *string = NULL;
	char isbn[PUBSCAN_ISBN_SIZE];
	struct pubscan_scan scan;

	if (size < 2)
		return 0;
	scan = (struct pubscan_scan){ .raw = data + 2,
				      .raw_len = size - 2,
				      .symbology = symbologies[data[1] % 8],
				      .flags = data[1] / 8 % 8 };
	pubscan_options_set(options, "profile", profiles[data[0] % ARRAY_SIZE(profiles)]);
	pubscan_options_set(options, "periodicity", periodicities[data[0] / 8 % 8]);
	check_event(pubscan_decode(options, scan.raw, scan.raw_len, shared_event()));
	check_event(pubscan_decode_scan(options, &scan, shared_event()));
	if (pubscan_isbn_hyphenate(NULL, scan.raw, scan.raw_len, isbn) == 0) {
		check_event(pubscan_decode(options, isbn, strlen(isbn), shared_event()));
		assert(strcmp(pubscan_event_string(shared_event(), "isbn"), isbn) == 0);
	}
	string = strndup(scan.raw, scan.raw_len);
	pubscan_options_set(options, "on", string);
	check_event(pubscan_encode(options, string, "2027-01-01", data[0] & 64 ? "7" : NULL,
				   shared_event()));
	return 0;
}
