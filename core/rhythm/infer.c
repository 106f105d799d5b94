// SPDX-License-Identifier: MIT
#include "infer.h"

#include <stdlib.h>
#include <string.h>

#include "takeover.h"
#include "verdict.h"
#include "weekday.h"

/* The logarithms of the odds at which an edition is taken for a daily's, or for a weekly. */
#define SURELY_DAILY 3
#define SURELY_WEEKLY (-2)
#define LIKELY_DAILY 1.5
/* An edition with fewer sales cannot show that it differs from the others. */
#define COPIES_MIN 4

/**
 * struct edition - one barcode of the title
 * @by_week: its add-on is the week, so it may be one weekday of a daily
 * @differs: it does not follow the rhythm that the title has as a whole
 */
struct edition {
	struct finding finding;
	struct weekday_hint hint;
	bool by_week;
	bool differs;
};

struct study {
	const struct sighting *sightings;
	size_t n_sightings;
	const struct profile *profile;
	bool has_variants;
	struct sales sales;
	struct edition editions[EDITIONS_MAX];
	size_t count;
};

/* The latest first. */
static void list_editions(struct study *study)
{
	for (size_t i = study->n_sightings; i-- && study->count < EDITIONS_MAX;) {
		unsigned int edition = study->sightings[i].edition;
		size_t at = 0;

		while (at < study->count && study->editions[at].finding.edition != edition)
			at++;
		if (at == study->count)
			study->editions[study->count++] =
				(struct edition){ .finding.edition = edition };
	}
}

/* A supplement's add-on may have the other length, and then none of its sales were looked at. */
static bool was_left_out(const struct study *study, unsigned int edition,
			 const struct finding *whole)
{
	unsigned long copies = 0;

	for (size_t i = study->n_sightings; i-- && study->sightings[i].day >= whole->first;)
		copies += study->sightings[i].edition == edition ? study->sightings[i].count : 0;
	return copies >= COPIES_MIN;
}

/* Of one @edition, or of all if that is -1. */
static void gather_evidence(struct finding *finding, const struct verdict *verdict,
			    const struct sales *sales, int edition)
{
	*finding = (struct finding){ finding->edition, verdict->rhythm,
				     .issues = verdict_issues(verdict, sales, edition) };
	finding->rhythm.off_sale_days = takeover_days(verdict, sales);
	for (const struct sale *sale = sales->all; sale < sales->all + verdict->used; sale++) {
		if (edition >= 0 && sale->seen.edition != edition)
			continue;
		finding->copies += sale->seen.count;
		finding->fitting += verdict_explains(verdict, sale) ? sale->seen.count : 0;
		finding->first = sale->seen.day;
		finding->last = finding->last ?: sale->seen.day;
	}
}

static void take_verdict(struct edition *edition, const struct verdict *verdict,
			 const struct sales *sales)
{
	const struct rhythm *rhythm = &verdict->rhythm;

	gather_evidence(&edition->finding, verdict, sales, (int)edition->finding.edition);
	edition->by_week = rhythm->periodicity == WEEKLY && !strchr(rhythm->pattern ?: "", 'D');
	if (edition->by_week)
		edition->hint = weekday_weigh(sales->all, verdict->used, edition->finding.edition);
}

static void study_alone(struct study *study, struct edition *edition)
{
	struct verdict verdict;

	*edition = (struct edition){ .finding.edition = edition->finding.edition, .differs = true };
	sales_take(&study->sales, study->sightings, study->n_sightings,
		   (int)edition->finding.edition);
	if (study->count > 1 && verdict_reach(&study->sales, study->profile, &verdict))
		take_verdict(edition, &verdict, &study->sales);
}

static bool variant_is_weekday(const struct study *study, const struct edition *edition)
{
	return study->has_variants && (int)edition->finding.edition % 10 == edition->hint.weekday;
}

/* A daily has a barcode for each weekday, so one that is sold on another day speaks for it. */
static double daily_odds(const struct study *study, const struct edition *edition)
{
	double odds = edition->hint.odds + (variant_is_weekday(study, edition) ? 1 : -2);
	unsigned int other_days = 0;

	for (const struct edition *other = study->editions; other < study->editions + study->count;
	     other++)
		if (other->by_week && other->hint.odds > LIKELY_DAILY &&
		    other->hint.weekday != edition->hint.weekday)
			other_days |= 1U << other->hint.weekday;
	/* The plain edition alone, such as a Sunday paper, is a weekly. */
	if (!edition->hint.weekday ||
	    (!other_days && study->has_variants && !edition->finding.edition))
		return 10 * SURELY_WEEKLY;
	return odds + (other_days & (other_days - 1) ? 5 : other_days ? 3 : 0);
}

/* Settles which editions are a daily's, and whether one rhythm is left for the whole title. */
static void tell_dailies(struct study *study, struct inference *inference)
{
	size_t dailies = 0, by_variant = 0, weeklies = 0, doubtful = 0;
	bool maybe_daily = false;
	int days = 0;

	for (struct edition *edition = study->editions; edition < study->editions + study->count;
	     edition++) {
		struct rhythm *rhythm = &edition->finding.rhythm;
		double odds = edition->by_week ? daily_odds(study, edition) : 0;

		if (!edition->by_week)
			continue;
		days += edition->finding.issues;
		if (odds >= SURELY_DAILY) {
			rhythm->periodicity = DAILY;
			rhythm->weekday = edition->hint.weekday;
			rhythm->lead = LEAD_DEFAULT;
			rhythm->off_sale_days = 0;
			dailies++;
			by_variant += variant_is_weekday(study, edition);
		} else if (odds <= SURELY_WEEKLY && edition->finding.copies >= COPIES_MIN) {
			weeklies++;
		} else {
			rhythm->periodicity = PERIODICITY_UNKNOWN;
			doubtful++;
			maybe_daily |= edition->hint.odds > LIKELY_DAILY &&
				       edition->finding.copies >= COPIES_MIN;
		}
	}
	inference->weekday_in_variant = dailies >= 3 && by_variant == dailies && !weeklies;
	if (inference->weekday_in_variant)
		inference->whole.issues = days;
	if (inference->weekday_in_variant && inference->whole.rhythm.periodicity)
		inference->whole.rhythm =
			(struct rhythm){ DAILY, inference->whole.rhythm.addon_len,
					 inference->whole.rhythm.pattern, .lead = LEAD_DEFAULT };
	else if (dailies || maybe_daily || (doubtful && !weeklies))
		inference->whole.rhythm.periodicity = PERIODICITY_UNKNOWN;
}

static void study_title(struct study *study, struct inference *inference)
{
	struct edition *end;
	struct verdict verdict;
	bool sure;

	sales_take(&study->sales, study->sightings, study->n_sightings, -1);
	list_editions(study);
	end = study->editions + study->count;
	sure = verdict_reach(&study->sales, study->profile, &verdict);
	inference->whole.edition = study->editions[0].finding.edition;
	if (sure)
		gather_evidence(&inference->whole, &verdict, &study->sales, -1);
	for (struct edition *edition = study->editions; edition < end; edition++) {
		const struct finding *finding = &edition->finding;

		if (sure)
			take_verdict(edition, &verdict, &study->sales);
		if (finding->copies >= COPIES_MIN)
			edition->differs = 2 * finding->fitting < finding->copies;
		else
			edition->differs =
				!sure || was_left_out(study, finding->edition, &inference->whole);
	}
	for (struct edition *edition = study->editions; edition < end; edition++) {
		if (edition->differs) {
			inference->whole.rhythm.periodicity = PERIODICITY_UNKNOWN;
			study_alone(study, edition);
		}
	}
	tell_dailies(study, inference);
}

struct inference *inference_make(struct sightings *sightings, struct seen_title *title,
				 const struct profile *profile)
{
	struct study study = { .profile = profile, .has_variants = identifier_kind(title->stem) };
	struct inference head = { 0 }, *inference;

	study.sightings = seen_title_sorted(sightings, title, &study.n_sightings);
	study.sales.all = calloc(study.n_sightings + 1, sizeof(*study.sales.all));
	if (!study.sales.all)
		return NULL;
	study_title(&study, &head);
	free(study.sales.all);
	head.count = head.whole.rhythm.periodicity ? 0 : study.count;
	inference = malloc(sizeof(head) + head.count * sizeof(*head.editions));
	if (!inference)
		return NULL;
	*inference = head;
	for (size_t i = 0; i < head.count; i++) {
		inference->editions[i] = study.editions[i].finding;
		if (!inference->editions[i].fitting)
			inference->editions[i].rhythm.periodicity = PERIODICITY_UNKNOWN;
	}
	return inference;
}

bool inference_rhythm(const struct inference *inference, unsigned int edition,
		      struct rhythm *rhythm)
{
	*rhythm = inference->whole.rhythm;
	if (rhythm->periodicity && inference->weekday_in_variant) {
		rhythm->weekday = (int)edition % 10;
		return rhythm->weekday >= 1 && rhythm->weekday <= 7;
	}
	for (size_t i = 0; i < inference->count; i++)
		if (inference->editions[i].edition == edition)
			*rhythm = inference->editions[i].rhythm;
	return rhythm->periodicity;
}
