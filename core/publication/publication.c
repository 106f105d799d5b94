// SPDX-License-Identifier: MIT
#include "publication.h"

#include "core/common/text.h"

const struct code *publication_choose_code(struct possible_codes *possible,
					   const struct pubscan_titles *titles)
{
	struct title title;

	if (possible->count == 1 && !possible->doubtful)
		return possible->codes;
	for (size_t i = 0; i < possible->count; i++) {
		struct code listed = possible->codes[i];

		if (titles_find(titles, listed.gtin, &title)) {
			memmove(possible->codes + 1, possible->codes, i * sizeof(listed));
			possible->codes[0] = listed;
			possible->doubtful = false;
			break;
		}
	}
	return possible->count && !possible->doubtful ? possible->codes : NULL;
}

static enum kind resolve_kind(const struct publication *publication)
{
	enum kind kind = identifier_kind(identifier_gtin13(publication->code.gtin));

	if (kind)
		return kind;
	if (publication->market->title_len)
		return KIND_PERIODICAL;
	return publication->title.kind			 ?:
		       publication->schedule.periodicity ? KIND_PERIODICAL :
							   KIND_PRODUCT;
}

static int variant_weekday(const char *pattern, const char *variant)
{
	int weekday = 0;

	for (int i = 0; i < 2; i++) {
		if (pattern[i] == 'E')
			weekday = variant[i] - '0';
		else if (pattern[i] != 'x' && pattern[i] != variant[i])
			return 0;
	}
	return weekday <= 7 ? weekday : 0;
}

bool publication_has_date_in_code(const struct publication *publication)
{
	const struct market *market = publication->market;

	return market->date.pattern &&
	       strchr(market->dated_titles, publication->code.gtin[market->dated_at]);
}

void publication_resolve(struct publication *publication, const struct pubscan_options *options,
			 const struct code *code)
{
	const struct title *title = &publication->title;
	struct schedule *schedule = &publication->schedule;

	publication->code = *code;
	publication->market = profile_market(code->gtin);
	titles_find(options->titles, code->gtin, &publication->title);

	publication->profile = title->profile			      ?:
				       publication->market->title_len ? NULL :
									options->profile;
	publication->profile_given = publication->profile;
	publication->profile = publication->profile ?: profile_find(publication->market->profile);

	*schedule =
		(struct schedule){ title->periodicity, title->weekday, title->lead, options->on };
	if (!schedule->periodicity)
		schedule->periodicity =
			publication_has_date_in_code(publication) ? MONTHLY : options->periodicity;
	publication->weekday_in_variant =
		!title->weekday && publication->profile->variant &&
		identifier_kind(identifier_gtin13(code->gtin)) == KIND_PERIODICAL;
	if (publication->weekday_in_variant)
		schedule->weekday =
			variant_weekday(publication->profile->variant, code->gtin + VARIANT_AT);
	schedule->weekday = schedule->weekday ?: options->weekday;
	publication->kind = resolve_kind(publication);
}
