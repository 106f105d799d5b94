// SPDX-License-Identifier: MIT
#include "doubts.h"

#include "core/common/text.h"

/* In the order of their bits. */
static const struct {
	const char *word, *sentence;
} all[] = {
	{ "unreadable", N_("a count, a price or a date in the supplier's note cannot be read") },
	{ "arithmetic", N_("the prices in the supplier's note do not add up") },
	{ "totals", N_("the rows of the supplier's note do not add up to its totals") },
	{ "column", N_("the supplier's note does not show what one of its prices means") },
	{ "heading", N_("the supplier or the day stands only in the note's heading") },
	{ "recall", N_("the recall may be of what another supplier delivered") },
	{ "supplier", N_("two suppliers of this issue may be the same") },
	{ "issue", N_("some of these copies may be of another issue with this barcode") },
	{ "repeat", N_("a count in the supplier's notes may repeat or correct another") },
	{ "conflict", N_("the supplier's notes disagree on a price or a date") },
	{ "kind", N_("the heading does not show whether this is a delivery note or a recall") },
};

const char *doubts_describe(unsigned int doubts)
{
	return doubts ? all[__builtin_ctz(doubts)].sentence : "";
}

void doubts_write(FILE *out, unsigned int doubts)
{
	for (size_t i = 0; i < ARRAY_SIZE(all); i++)
		if (doubts >> i & 1)
			fprintf(out, "%s%s", all[i].word, doubts >> i > 1 ? " " : "");
}

unsigned int doubts_read(const char *words)
{
	unsigned int doubts = 0;

	for (size_t i = 0; i < ARRAY_SIZE(all); i++)
		doubts |= (unsigned int)text_word_in(all[i].word, words) << i;
	return doubts ?: *words ? DOUBT_UNREADABLE : 0;
}
