// SPDX-License-Identifier: MIT
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct pubscan_ranges *ranges = NULL;
	char isbn[PUBSCAN_ISBN_SIZE];
	size_t problems = 0;
	int r = pubscan_ranges_load(&ranges, as_file(data, size), check_problem, &problems);

	assert((r < 0) == (problems > 0));
	if (pubscan_isbn_hyphenate(ranges, "9780306406157", 13, isbn) == 0)
		assert(strlen(isbn) == PUBSCAN_ISBN_SIZE - 1);
	pubscan_ranges_free(ranges);
	return 0;
}
