// SPDX-License-Identifier: MIT
#include "daemon/bus/claims_file.h"
#include "fuzz.h"

static void check_terms(void *data, const struct claim_terms *terms, bool same_bus)
{
	(void)data, (void)same_bus;
	assert(*terms->scanner && terms->state <= CLAIM_RESERVED);
	/* They are written back as words of one line. */
	assert(!strpbrk(terms->scanner, " \n") && !strpbrk(terms->name, " \n") &&
	       !strpbrk(terms->purpose, " \n"));
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	CLEANUP(fclosep) FILE *saved = fopen(as_file(data, size), "re");

	claims_file_parse(saved, SD_ID128_NULL, check_terms, NULL);
	return 0;
}
