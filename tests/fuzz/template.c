// SPDX-License-Identifier: MIT
/* A template, a NUL, and a scan. */
#include "host/keyboard/template.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	CLEANUP(freep) char *template = strndup((const char *)data, size);
	CLEANUP(pubscan_options_freep) struct pubscan_options *options = fixed_options();
	size_t start = strlen(template) + 1;
	CLEANUP(freep) char *typed = NULL;

	if (start >= size || !template_check(template, (char[TEMPLATE_FAULT_SIZE]){ 0 }))
		return 0;
	check_event(
		pubscan_decode(options, (const char *)data + start, size - start, shared_event()));
	typed = template_expand(template, shared_event(), (char[TEMPLATE_MAX]){ 0 });
	/* A scan cannot press Enter or Tab. Only the template can. */
	assert(typed && (!strpbrk(typed, "\r\n\t") || strpbrk(template, "\\\r\n\t")));
	return 0;
}
