// SPDX-License-Identifier: MIT
#include "interview.h"

#include <errno.h>

#include "core/common/calendar.h"
#include "core/common/date_text.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "earlier.h"
#include "hints.h"

bool intake_answer(struct intake *intake, enum intake_topic topic, const char *text)
{
	const struct note_layout *layout = &intake->interview.layout;
	char key[WORDS_KEY_SIZE], currency[CURRENCY_SIZE];
	bool is_good[TOPICS] = {
		[TOPIC_SUPPLIER] =
			!strpbrk(text, "\t\r\n") && (words_key(text, strlen(text), key) || *key),
		[TOPIC_KIND] = note_kind_parse(text) || strcmp(text, SHORTAGE) == 0,
		[TOPIC_DATES] = date_text_order(text),
		[TOPIC_DATE] = date_text_day(text),
		[TOPIC_DEADLINE] = date_text_day(text),
		[TOPIC_CURRENCY] = cell_currency(text, currency),
		[TOPIC_COUNTS] = cell_count_style(text),
		[TOPIC_COLUMN] = layout->unclear < COLUMNS &&
				 (strcmp(text, column_name(layout->unclear)) == 0 ||
				  strcmp(text, column_name(layout->or_else)) == 0),
		[TOPIC_REPEATS] = strcmp(text, "add") == 0 || strcmp(text, "skip") == 0,
	};

	if (topic == TOPIC_REPEATS && strcmp(text, "replace") == 0 &&
	    *intake->texts.repeated_note && !*intake->replaces) {
		memcpy(intake->replaces, intake->texts.repeated_note, sizeof(intake->replaces));
		return true;
	}
	if (!is_good[topic] || strlen(text) >= SUPPLIER_SIZE)
		return false;
	text = topic == TOPIC_CURRENCY ? currency : text;
	if (topic == TOPIC_COLUMN)
		snprintf(intake->given[topic], SUPPLIER_SIZE, "%.20s:%s", text,
			 intake->interview.unclear_name);
	else
		memcpy(intake->given[topic], text, strlen(text) + 1);
	return true;
}

enum intake_topic intake_next_topic(const struct intake *intake)
{
	enum intake_topic topic = 0;

	while (topic < TOPICS && !*intake->questions[topic].text)
		topic++;
	return topic;
}

static bool is_shortage(const struct intake *intake)
{
	return strcmp(intake->given[TOPIC_KIND], SHORTAGE) == 0;
}

static const char *or_null(const char *text)
{
	return text && *text ? text : NULL;
}

/* Reads the file by the way's answer, which is filled in as far as it is known. */
static int read_note(struct intake *intake, int day, bool report_faults)
{
	const char *const *fields = intake->way.answer.fields;
	struct table_source source = way_source(&intake->way, report_faults);

	intake->interview = (struct note_interview){ or_null(fields[ANSWER_SUPPLIER]),
						     note_kind_parse(fields[ANSWER_KIND]),
						     day,
						     is_shortage(intake),
						     intake->deadline,
						     or_null(fields[ANSWER_CURRENCY]),
						     .fd = intake->fd,
						     .glance = intake->glance };
	if (intake->glance)
		pubscan_event_clear(intake->glance);
	pubscan_deliveries_free(intake->note.rows);
	delivery_note_read(&intake->note, &source, &intake->interview);
	way_note_header(&intake->way, intake->interview.header);
	return intake->note.result;
}

static int try_reading(void *intake)
{
	return read_note(intake, 0, false);
}

/* Of several sheets that could each be the note, the name is part of its heading. */
static const char *telling_sheet(const struct note_interview *seen)
{
	return *seen->other_sheet ? seen->sheet : "";
}

static int begin_answer(struct intake *intake)
{
	const char **told = intake->way.told.fields;

	intake->deadline = date_text_day(intake->given[TOPIC_DEADLINE]);
	told[ANSWER_SUPPLIER] = intake->given[TOPIC_SUPPLIER];
	told[ANSWER_KIND] = is_shortage(intake) ? "delivery" : intake->given[TOPIC_KIND];
	told[ANSWER_DATES] = intake->given[TOPIC_DATES];
	told[ANSWER_CURRENCY] = intake->given[TOPIC_CURRENCY];
	told[ANSWER_COUNTS] = intake->given[TOPIC_COUNTS];
	told[ANSWER_WORDING] = intake->texts.wording;
	if (!way_find(&intake->way, false, intake->given[TOPIC_COLUMN], try_reading, intake) &&
	    try_reading(intake) < 0)
		return read_note(intake, 0, true);
	wording_start(intake->texts.wording);
	wording_add(intake->texts.wording, intake->interview.heading);
	wording_add(intake->texts.wording, telling_sheet(&intake->interview));
	return 0;
}

static const char *file_name(const struct intake *intake)
{
	return basename(intake->way.source.reporter.path);
}

static void ask(struct intake *intake, enum intake_topic topic, const char *text, const char *flags,
		const char *offer)
{
	struct intake_question *question = &intake->questions[topic];

	snprintf(question->text, sizeof(question->text), "%s", text);
	snprintf(question->flags, sizeof(question->flags), "%s", flags);
	snprintf(question->offer, sizeof(question->offer), "%s", offer);
}

static void ask_supplier(struct intake *intake, const char *likely)
{
	ask(intake, TOPIC_SUPPLIER, "Which supplier is it from?", "--supplier NAME", likely);
}

static void settle_supplier(struct intake *intake)
{
	const char *heading = intake->interview.heading, **fields = intake->way.answer.fields;
	const char *known = hints_known_supplier(heading, file_name(intake), &intake->known);
	const struct answer *earlier = earlier_find(
		&intake->way, (struct wanted_answer){ known, .field = ANSWER_SUPPLIER,
						      .foot = intake->interview.foot });
	char offer[SUPPLIER_SIZE];

	if (!intake->interview.rows_without_supplier)
		fields[ANSWER_SUPPLIER] = "";
	else if (!*fields[ANSWER_SUPPLIER] && earlier)
		fields[ANSWER_SUPPLIER] = earlier->fields[ANSWER_SUPPLIER];
	if (words_mention(heading, fields[ANSWER_SUPPLIER]))
		fields[ANSWER_IS_NAMED] = "named";
	else if (words_mention(intake->interview.foot, fields[ANSWER_SUPPLIER]))
		fields[ANSWER_IS_NAMED] = "foot";
	if (*fields[ANSWER_SUPPLIER] || !intake->interview.rows_without_supplier)
		return;
	hints_new_supplier(heading, file_name(intake), offer);
	ask_supplier(intake, known ?: offer);
}

static void ask_kind(struct intake *intake, enum note_kind likely)
{
	ask(intake, TOPIC_KIND, "Is it a delivery or a recall?", "--kind delivery or --kind recall",
	    note_kind_name(likely));
}

static bool has_on_sale(const struct note_interview *seen)
{
	return seen->columns & COLUMN_BIT(COLUMN_ON_SALE) && !seen->layout.day_is_guessed;
}

/* For a heading that is not known: by the last such note, the @hinted kind, or the columns. */
static void infer_kind(struct intake *intake, enum note_kind hinted)
{
	const struct note_interview *seen = &intake->interview;
	const char **fields = intake->way.answer.fields;
	const struct answer *earlier =
		earlier_find(&intake->way, (struct wanted_answer){ fields[ANSWER_SUPPLIER], hinted,
								   .field = ANSWER_KIND });
	bool has_recall = seen->columns & COLUMN_RANGE(COLUMN_RECALL, COLUMN_DEADLINE);
	bool has_count = seen->columns & COLUMN_BIT(COLUMN_DELIVERED);
	enum note_kind kind = earlier ? note_kind_parse(earlier->fields[ANSWER_KIND]) : hinted;

	if (!earlier &&
	    (has_on_sale(seen) ? hinted == NOTE_KIND_RECALL : !hinted && has_recall == has_count)) {
		ask_kind(intake, NOTE_KIND_RECALL);
		return;
	}
	if (!kind)
		kind = has_on_sale(seen) || has_count ? NOTE_KIND_DELIVERY : NOTE_KIND_RECALL;
	fields[ANSWER_KIND] = note_kind_name(kind);
	intake->kind_is_likely = !earlier && !hinted && !has_on_sale(seen) && has_count;
	if (heading_corrects(seen->heading) || *intake->replaces)
		return;
	if (kind == NOTE_KIND_DELIVERY ? !has_on_sale(seen) : !hinted && has_count)
		intake->kind_is_untried = earlier_lack_words(&intake->way, hinted);
}

static void settle_kind(struct intake *intake)
{
	const struct note_interview *seen = &intake->interview;
	const char **fields = intake->way.answer.fields;
	unsigned int words = heading_words(seen->heading) | heading_words(telling_sheet(seen));
	unsigned int named = words & WORDS_OF_BOTH ? 0 : heading_words(file_name(intake));
	enum note_kind by_name = (named & WORDS_OF_BOTH) == WORDS_OF_BOTH || !named ?
					 0 :
					 heading_kind(file_name(intake));
	enum note_kind hinted = heading_kind(telling_sheet(seen))   ?:
					heading_kind(seen->heading) ?:
								      by_name;
	/* A heading that names no kind may stand on both, and then it has been answered both ways.
	 */
	const struct answer *earlier = earlier_find(
		&intake->way,
		(struct wanted_answer){ fields[ANSWER_SUPPLIER], by_name, true,
					.field = words & WORDS_OF_BOTH ? ANSWER_HEADER :
									 ANSWER_KIND });

	intake->kind_is_likely = intake->kind_is_untried = false;
	if (*fields[ANSWER_KIND] || seen->columns & COLUMN_BIT(COLUMN_NOTE_KIND))
		return;
	if (heading_credits(seen->heading)) {
		ask(intake, TOPIC_KIND,
		    "It is a credit note. One for returns need not be added. Is it for a shortage?",
		    "--kind " SHORTAGE " to take its copies off", "");
	} else if (earlier) {
		fields[ANSWER_KIND] = earlier->fields[ANSWER_KIND];
		intake->kind_is_untried = hinted && (words & WORDS_OF_BOTH) != WORDS_OF_BOTH &&
					  hinted != note_kind_parse(fields[ANSWER_KIND]);
	} else if ((words & WORDS_OF_BOTH) == WORDS_OF_BOTH ||
		   (words && !hinted && seen->columns & COLUMN_BIT(COLUMN_DELIVERED) &&
		    !has_on_sale(seen))) {
		ask_kind(intake, hinted ?: NOTE_KIND_DELIVERY);
	} else {
		infer_kind(intake, hinted);
	}
}

/* The day that is @given, or the one that the @earlier answer's @field tells. It is remembered. */
static int take_day(struct intake *intake, const struct days *days, int given,
		    const struct answer *earlier, enum answer_field field)
{
	char *memo = field == ANSWER_DAY ? intake->texts.day : intake->texts.deadline;
	const char *known = earlier && !given ? earlier->fields[field] : "";
	int day = given ?: days_recognise(days, known);

	/* Labels stay as they were answered. A bare place gets them once its day is found. */
	if (given || (day && !strchr(known, ' '))) {
		days_memorise(days, day, memo);
		known = memo;
	}
	intake->way.answer.fields[field] = known;
	return day;
}

/* A recall's heading may give its deadline in words that we do not know. */
static void settle_deadline(struct intake *intake, const struct answer *earlier,
			    const struct days *days, int day)
{
	bool is_recall =
		note_kind_parse(intake->way.answer.fields[ANSWER_KIND]) == NOTE_KIND_RECALL;

	intake->deadline = take_day(intake, days, intake->deadline, earlier, ANSWER_DEADLINE);
	intake->later_day = 0;
	for (size_t i = days->count; is_recall && day && i--;)
		if (days->all[i].day > day)
			intake->later_day = days->all[i].day;
}

/* Returns the note's day, or 0. Writes the one to @offer: 0 for none, -1 if it needs an order. */
static int settle_day(struct intake *intake, int *offer)
{
	static const enum answer_field lasting[] = { ANSWER_DATES, ANSWER_CURRENCY, ANSWER_COUNTS };
	const char **fields = intake->way.answer.fields;
	struct wanted_answer wanted = { fields[ANSWER_SUPPLIER],
					note_kind_parse(fields[ANSWER_KIND]),
					.field = ANSWER_HEADER };
	const struct answer *earlier = earlier_find(&intake->way, wanted);
	struct days days;
	int day;

	for (size_t i = 0; earlier && i < ARRAY_SIZE(lasting); i++)
		if (!*fields[lasting[i]])
			fields[lasting[i]] = earlier->fields[lasting[i]];
	days = days_find(intake->interview.heading, file_name(intake),
			 date_text_order(fields[ANSWER_DATES]) ?: intake->interview.date_order,
			 wanted.kind == NOTE_KIND_RECALL ? COLUMN_RECALL : COLUMN_ON_SALE);
	/* A credit note's own day is not its issue's. */
	if (is_shortage(intake))
		days = (struct days){ .needs_order = days.needs_order };
	*offer = days_likeliest(&days) ?: -days.needs_order;
	wanted.is_same_heading = true;
	earlier = earlier_find(&intake->way, wanted) ?: earlier;
	day = take_day(intake, &days, date_text_day(intake->given[TOPIC_DATE]), earlier,
		       ANSWER_DAY);
	settle_deadline(intake, earlier, &days, day);
	return day;
}

static void ask_about_rows(struct intake *intake, int offer)
{
	const struct note_interview *seen = &intake->interview;
	bool needs_day = !seen->day && (seen->rows_without_day || (seen->rows_taking_day && offer));
	char text[600], flags[600], day[CALENDAR_TEXT_SIZE] = "";

	if (offer > 0)
		calendar_format(offer, day);
	if (seen->has_ambiguous_date || (needs_day && offer < 0))
		ask(intake, TOPIC_DATES, "Are its dates day-first or month-first?",
		    "--dates day-first or --dates month-first", "");
	else if (needs_day)
		ask(intake, TOPIC_DATE,
		    seen->kind == NOTE_KIND_RECALL ? "On which day is it recalled?" :
		    is_shortage(intake) ? "On which day did the issue that was short go on sale?" :
					  "On which day does it go on sale?",
		    "--date DATE", day);
	if (seen->lacks_deadline)
		ask(intake, TOPIC_DEADLINE,
		    "The deadline in its heading cannot be read. Which day is it?",
		    "--deadline DATE", "");
	if (seen->lacks_currency)
		ask(intake, TOPIC_CURRENCY,
		    "A price such as 5.500 is unclear. Which currency is it in?", "--currency CODE",
		    "");
	snprintf(text, sizeof(text), "Is the mark in a count such as %s decimal, or for thousands?",
		 seen->unclear_count);
	if (*seen->unclear_count)
		ask(intake, TOPIC_COUNTS, text, "--counts decimal or --counts thousands", "");
	if (seen->layout.unclear == COLUMNS)
		return;
	snprintf(text, sizeof(text), "Does the column '%s' hold the %s or the %s?",
		 seen->unclear_name, column_name(seen->layout.unclear),
		 column_name(seen->layout.or_else));
	snprintf(flags, sizeof(flags), "--columns '%s:%s' or --columns '%s:%s'",
		 column_name(seen->layout.unclear), seen->unclear_name,
		 column_name(seen->layout.or_else), seen->unclear_name);
	ask(intake, TOPIC_COLUMN, text, flags, "");
}

static void ask_about_repeats(struct intake *intake, const struct repeats *repeats)
{
	const char *other = repeats->other_note;
	char text[600], flags[600];

	memcpy(intake->texts.repeated_note, other, sizeof(intake->texts.repeated_note));
	intake->repeat.line = repeats->line;
	intake->repeat.other_line = repeats->other_line;
	if (!repeats->count || *intake->given[TOPIC_REPEATS])
		return;
	snprintf(text, sizeof(text),
		 "Line %u may repeat line %u%s%s%s. Are these more copies (add), or not (skip)%s?",
		 repeats->line, repeats->other_line, *other ? " of " : "", other,
		 repeats->count > 1 ? ", and more lines are like it" : "",
		 *other ? ", or does this note correct that one (replace)" : "");
	snprintf(flags, sizeof(flags), "%s%s%s--repeats add or --repeats skip",
		 *other ? "--replaces " : "", other, *other ? ", " : "");
	ask(intake, TOPIC_REPEATS, text, flags, "");
}

static int check_rows(const struct intake *intake)
{
	const struct pubscan_deliveries *rows = intake->note.rows;

	for (size_t i = 0; intake->interview.day && i < deliveries_count(rows); i++) {
		const struct delivery *row = deliveries_at(rows, i);
		int recall = row->recall ?: row->on_sale;

		if (recall >= row->on_sale && (!row->deadline || row->deadline >= recall))
			continue;
		problem_report(&intake->way.source.reporter, row->line, "give another with --date",
			       "the note's day does not fit this row's dates");
		return -EINVAL;
	}
	return 0;
}

int interview_read(struct intake *intake, bool report_faults)
{
	int day, offer = 0;

	memset(intake->questions, 0, sizeof(intake->questions));
	TRY(begin_answer(intake));
	settle_supplier(intake);
	settle_kind(intake);
	day = settle_day(intake, &offer);
	TRY(read_note(intake, day, report_faults));
	TRY(check_rows(intake));
	if (intake->interview.rows_taking_deadline ||
	    intake->interview.columns & COLUMN_BIT(COLUMN_DEADLINE))
		intake->later_day = 0;
	ask_about_rows(intake, offer);
	return 0;
}

void interview_weigh_others(struct intake *intake, const struct repeats *repeats)
{
	bool is_recall = intake->interview.kind == NOTE_KIND_RECALL;
	bool was_delivered = 2 * repeats->delivered > deliveries_count(intake->note.rows);

	/* Two suppliers may have one header, and then only the barcodes tell. */
	if (intake->interview.rows_without_supplier && !*intake->given[TOPIC_SUPPLIER] &&
	    !*intake->interview.heading && !repeats->is_suppliers_own && *repeats->other_supplier)
		ask_supplier(intake, repeats->other_supplier);
	if ((intake->kind_is_likely && repeats->looks_like_recall) ||
	    (intake->kind_is_untried && is_recall != was_delivered))
		ask_kind(intake, is_recall ? NOTE_KIND_DELIVERY : NOTE_KIND_RECALL);
	ask_about_repeats(intake, repeats);
}
