// SPDX-License-Identifier: MIT
#include "core/deliveries/store.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	CLEANUP(pubscan_options_freep) struct pubscan_options *options = fixed_options();
	struct pubscan_deliveries *deliveries = NULL;
	size_t problems = 0;
	int r = pubscan_deliveries_load(&deliveries, as_file(data, size), NULL, NULL, check_problem,
					&problems);

	assert(r == 0 ? pubscan_deliveries_describe(deliveries, shared_event()) == 0 : problems);
	pubscan_options_set(options, "periodicity", size % 2 ? "weekly" : NULL);
	pubscan_options_set_deliveries(options, deliveries);
	for (size_t i = 0; i < deliveries_count(deliveries); i++) {
		struct code code;
		char text[64];

		delivery_code(deliveries_at(deliveries, i), &code);
		snprintf(text, sizeof(text), "%s%s%s", code.gtin, *code.addon ? "+" : "",
			 code.addon);
		check_event(pubscan_decode(options, text, strlen(text), shared_event()));
	}
	pubscan_deliveries_free(deliveries);
	return 0;
}
