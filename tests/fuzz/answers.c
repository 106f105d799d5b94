// SPDX-License-Identifier: MIT
/* The file of remembered answers, and what a note's heading suggests. */
#include "desk/intake/answers.h"
#include "desk/intake/hints.h"
#include "core/deliveries/heading.h"
#include "desk/intake/wording.h"
#include "fuzz.h"

static char *rewrite(char *text, size_t *count)
{
	static struct answers answers;
	char *written = NULL;
	size_t len;
	FILE *out = open_memstream(&written, &len);

	answers = (struct answers){ 0 };
	answers_parse(&answers, text);
	answers_write(out, &answers);
	fclose(out);
	free(text);
	*count = answers.count;
	return written;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	char *text = strndup((const char *)data, size), supplier[SUPPLIER_SIZE],
	     wording[WORDING_SIZE];
	int days[HINTED_DAYS];
	size_t count, again;

	wording_start(wording);
	wording_add(wording, text);
	assert(wording_is_alike(wording, wording));
	wording_is_alike(text, wording);
	assert(!heading_kind(text) == !(heading_words(text) & WORDS_OF_BOTH));
	hints_new_supplier(text, text, supplier);
	hints_named_day(text, COLUMN_ON_SALE);
	hints_days(text, "", size % 3, days);
	suppliers_find(text, "A", supplier, &(unsigned int){ 0 });
	free(rewrite(rewrite(text, &count), &again));
	assert(count == again);
	return 0;
}
