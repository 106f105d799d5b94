// SPDX-License-Identifier: MIT
/* The file of remembered answers, and what a note's heading suggests. */
#include "desk/intake/answers.h"
#include "desk/intake/days.h"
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
	struct days days = days_find(text, text, size % 3, COLUMN_ON_SALE);
	char memo[DAY_MEMO_SIZE];
	size_t count, again;

	wording_start(wording);
	wording_add(wording, text);
	assert(wording_is_alike(wording, wording));
	wording_is_alike(text, wording);
	assert(!heading_kind(text) == !(heading_words(text) & WORDS_OF_BOTH));
	hints_new_supplier(text, text, supplier);
	days_recognise(&days, text);
	days_memorise(&days, days_likeliest(&days), memo);
	assert(!*memo == !days_likeliest(&days));
	suppliers_find(text, "A", supplier, &(unsigned int){ 0 });
	free(rewrite(rewrite(text, &count), &again));
	assert(count == again);
	return 0;
}
