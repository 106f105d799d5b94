// SPDX-License-Identifier: MIT
#include "earlier.h"

#include <string.h>

#include "core/common/words.h"
#include "wording.h"

static bool fits(const struct way *way, const struct answer *answer,
		 const struct wanted_answer *wanted)
{
	const char *const *fields = answer->fields, *wording = way->answer.fields[ANSWER_WORDING];
	enum note_kind kind = note_kind_parse(fields[ANSWER_KIND]);

	if (!way_has_header(way, answer) || strcmp(fields[ANSWER_KIND], ANSWER_OF_SALES) == 0 ||
	    (wanted->kind && kind != wanted->kind) ||
	    (wanted->is_same_heading && strcmp(fields[ANSWER_WORDING], wording) != 0))
		return false;
	if (wanted->supplier)
		return words_same(fields[ANSWER_SUPPLIER], wanted->supplier);
	if (strcmp(fields[ANSWER_IS_NAMED], "foot") == 0)
		return words_mention(wanted->foot, fields[ANSWER_SUPPLIER]);
	return !*fields[ANSWER_IS_NAMED] &&
	       (!*fields[ANSWER_WORDING] || wording_is_alike(fields[ANSWER_WORDING], wording));
}

const struct answer *earlier_find(const struct way *way, struct wanted_answer wanted)
{
	const struct answer *found = NULL;

	FOR_EACH_ANSWER(each, &way->memory) {
		if (!fits(way, each, &wanted))
			continue;
		if (found && !words_same(found->fields[wanted.field], each->fields[wanted.field]))
			return NULL;
		found = found ?: each;
	}
	return found;
}

bool earlier_lack_words(const struct way *way, bool is_hinted)
{
	const char *const *fields = way->answer.fields;
	char rest[WORDING_SIZE], name[WORDING_SIZE];
	bool has_earlier = false;

	snprintf(rest, sizeof(rest), "%s", fields[ANSWER_WORDING]);
	wording_start(name);
	wording_add(name, fields[ANSWER_SUPPLIER]);
	wording_take_out(rest, name);
	FOR_EACH_ANSWER(each, &way->memory) {
		if (!words_same(each->fields[ANSWER_SUPPLIER], fields[ANSWER_SUPPLIER]) ||
		    strcmp(each->fields[ANSWER_KIND], fields[ANSWER_KIND]) != 0)
			continue;
		if (!*each->fields[ANSWER_WORDING])
			return false;
		wording_take_out(rest, each->fields[ANSWER_WORDING]);
		has_earlier = true;
	}
	return !wording_is_empty(rest) && (has_earlier || !is_hinted);
}
