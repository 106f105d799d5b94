// SPDX-License-Identifier: MIT
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static const char *const codes[] = { "977086259200551", "977086259201226352",
					     "9780306406157", "31234000123503" };
	CLEANUP(pubscan_options_freep) struct pubscan_options *options = fixed_options();
	struct pubscan_titles *titles = NULL;
	size_t problems = 0;
	int r = pubscan_titles_load_columns(
		&titles, as_file(data, size), size % 2 ? "windows-1258" : NULL,
		size % 3 ? NULL : "title:note", check_problem, &problems);

	/* Nothing is left out in silence. */
	assert(problems >= (r < 0 ? 1 : pubscan_titles_rejected(titles)));
	pubscan_options_set_titles(options, titles);
	for (size_t i = 0; i < ARRAY_SIZE(codes); i++)
		check_event(pubscan_decode(options, codes[i], strlen(codes[i]), shared_event()));
	assert(!titles || pubscan_titles_describe(titles, shared_event()) == 0);
	pubscan_titles_free(titles);
	return 0;
}
