// SPDX-License-Identifier: MIT
#include "host/settings/file.h"
#include "host/settings/framing.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	CLEANUP(settings_freep) struct settings *settings = NULL;
	size_t problems = 0;
	int r = settings_load(&settings, as_file(data, size), check_problem, &problems);

	assert((r < 0) == (problems > 0));
	/* What the file lets through, the kernel must take. */
	for (size_t i = 0; settings && i <= settings->n_scanners; i++) {
		struct pubscan_framing framing;

		framing_build(i ? &settings->scanners[i - 1] : &settings->defaults,
			      PUBSCAN_TRANSPORT_SERIAL, &framing);
		assert(pubscan_framing_is_valid(&framing));
	}
	return 0;
}
