// SPDX-License-Identifier: MIT
/* The input is a settings file, and also a service's copy, in which a NUL parts the files. */
#include "host/settings/framing.h"
#include "host/settings/kept.h"
#include "fuzz.h"

/* What the files let through, the kernel must take. */
static void check_settings(const struct settings *settings)
{
	for (size_t i = 0; settings && i <= settings->n_scanners; i++) {
		const struct scanner_settings *scanner =
			i ? &settings->scanners[i - 1] : &settings->defaults;
		struct pubscan_framing framing;

		framing_build(scanner, PUBSCAN_TRANSPORT_SERIAL, &framing);
		assert(pubscan_framing_is_valid(&framing));
		assert(!i || *scanner->usb || *scanner->serial_number || *scanner->port);
	}
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	CLEANUP(settings_freep) struct settings *settings = NULL;
	CLEANUP(settings_freep) struct settings *kept = NULL;
	const char *path = as_file(data, size);
	size_t problems = 0;
	int r = settings_renew(&settings, &(struct settings_source){ path, .report = check_problem,
								     .data = &problems });

	assert((r < 0) == settings->is_partial && (r == 0 || problems > 0));
	check_settings(settings);
	settings_renew(&kept, &(struct settings_source){ "/none", path, .only_reads = true });
	assert(!kept || !kept->is_partial);
	check_settings(kept);
	return 0;
}
