// SPDX-License-Identifier: MIT
#include "interview.h"

#include <errno.h>
#include <inttypes.h>

#include "core/common/calendar.h"
#include "core/common/date_text.h"
#include "core/common/text.h"
#include "core/common/words.h"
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

/* Reads the file by the intake's answer, which is filled in as far as it is known. */
static int read_note(struct intake *intake, int day, bool report_faults)
{
	const char *const *fields = intake->answer.fields;
	struct table_source source = intake->source;

	source.choices = or_null(fields[ANSWER_COLUMNS]) ?: source.choices;
	source.encoding = or_null(fields[ANSWER_ENCODING]) ?: source.encoding;
	source.sheet = or_null(fields[ANSWER_SHEET]);
	source.dates_win = *fields[ANSWER_DATES];
	source.dates = date_text_order(fields[ANSWER_DATES]) ?: source.dates;
	source.reporter.report = report_faults ? source.reporter.report : NULL;
	intake->interview = (struct note_interview){ or_null(fields[ANSWER_SUPPLIER]),
						     note_kind_parse(fields[ANSWER_KIND]),
						     day,
						     is_shortage(intake),
						     date_text_day(intake->given[TOPIC_DEADLINE]),
						     or_null(fields[ANSWER_CURRENCY]),
						     .fd = intake->fd };
	pubscan_deliveries_free(intake->note.rows);
	delivery_note_read(&intake->note, &source, &intake->interview);
	snprintf(intake->texts.header, sizeof(intake->texts.header), "%016" PRIx64,
		 intake->interview.header);
	return intake->note.result;
}

/* Codes may be in several columns. */
static bool is_decided(const char *choices, const struct column_choice *choice)
{
	struct column_choice each;

	while (column_next_choice(&choices, &each))
		if ((each.column == choice->column && each.column >= CODE_COLUMNS) ||
		    (each.len == choice->len && strncmp(each.name, choice->name, each.len) == 0))
			return true;
	return false;
}

/* Adds those of the choices @more whose column and name have no say yet. */
static void add_choices(struct intake *intake, const char *more)
{
	char *all = intake->texts.columns;
	struct column_choice choice;

	while (column_next_choice(&more, &choice))
		if (!is_decided(all, &choice))
			snprintf(all + strlen(all), sizeof(intake->texts.columns) - strlen(all),
				 "%s%s:%.*s", *all ? ", " : "", column_name(choice.column),
				 (int)choice.len, choice.name);
}

/* Starts the answer with what was given now, and the way to read the file from @earlier. */
static void start_answer(struct intake *intake, const struct answer *earlier)
{
	*intake->texts.columns = '\0';
	add_choices(intake, intake->given[TOPIC_COLUMN]);
	add_choices(intake, intake->told.choices ?: "");
	add_choices(intake, earlier ? earlier->fields[ANSWER_COLUMNS] : "");
	if (*intake->texts.columns && !intake->told.choices && !earlier)
		add_choices(intake, intake->source.choices ?: "");
	intake->answer = (struct answer){ {
		[ANSWER_HEADER] = intake->texts.header,
		[ANSWER_SUPPLIER] = intake->given[TOPIC_SUPPLIER],
		[ANSWER_KIND] = is_shortage(intake) ? "delivery" : intake->given[TOPIC_KIND],
		[ANSWER_IS_NAMED] = "",
		[ANSWER_DAY] = "",
		[ANSWER_DATES] = intake->given[TOPIC_DATES],
		[ANSWER_CURRENCY] = intake->given[TOPIC_CURRENCY],
		[ANSWER_COLUMNS] = intake->texts.columns,
		[ANSWER_SHEET] = intake->told.sheet ?:
					 earlier    ? earlier->fields[ANSWER_SHEET] :
						      "",
		[ANSWER_ENCODING] = intake->told.encoding ?:
					    earlier	  ? earlier->fields[ANSWER_ENCODING] :
							    "",
	} };
}

static bool has_this_header(const struct intake *intake, const struct answer *answer)
{
	return strcmp(answer->fields[ANSWER_HEADER], intake->texts.header) == 0;
}

/* A header may be found only with the columns, the sheet or the encoding that it had before. */
static int find_header(struct intake *intake)
{
	for (size_t i = 0; i < intake->memory.count; i++) {
		const struct answer *earlier = &intake->memory.all[i];

		if (!*earlier->fields[ANSWER_COLUMNS] && !*earlier->fields[ANSWER_SHEET] &&
		    !*earlier->fields[ANSWER_ENCODING])
			continue;
		start_answer(intake, earlier);
		if (read_note(intake, 0, false) == 0 && has_this_header(intake, earlier))
			return 0;
	}
	start_answer(intake, NULL);
	return read_note(intake, 0, false) < 0 ? read_note(intake, 0, true) : 0;
}

/*
 * The latest answer for this header that fits what is known of the supplier and the @kind. NULL if
 * those that fit differ in @field.
 */
static const struct answer *recall_answer(const struct intake *intake, const char *supplier,
					  enum note_kind kind, enum answer_field field)
{
	const struct answer *found = NULL;

	for (const struct answer *each = intake->memory.all;
	     each < intake->memory.all + intake->memory.count; each++) {
		if (!has_this_header(intake, each) ||
		    (supplier ? !words_same(each->fields[ANSWER_SUPPLIER], supplier) :
				*each->fields[ANSWER_IS_NAMED]) ||
		    (kind && note_kind_parse(each->fields[ANSWER_KIND]) != kind))
			continue;
		if (found && !words_same(found->fields[field], each->fields[field]))
			return NULL;
		found = found ?: each;
	}
	return found;
}

static const char *file_name(const struct intake *intake)
{
	return basename(intake->source.reporter.path);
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
	const char *heading = intake->interview.heading, **fields = intake->answer.fields;
	const char *known = hints_known_supplier(heading, file_name(intake), &intake->known);
	const struct answer *earlier = recall_answer(intake, known, 0, ANSWER_SUPPLIER);
	char offer[SUPPLIER_SIZE];

	if (!intake->interview.rows_without_supplier)
		fields[ANSWER_SUPPLIER] = "";
	else if (!*fields[ANSWER_SUPPLIER] && earlier)
		fields[ANSWER_SUPPLIER] = earlier->fields[ANSWER_SUPPLIER];
	fields[ANSWER_IS_NAMED] = words_mention(heading, fields[ANSWER_SUPPLIER]) ? "named" : "";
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

/* Returns whether a delivery is only the likeliest. */
static bool settle_kind(struct intake *intake)
{
	const struct note_interview *seen = &intake->interview;
	const char **fields = intake->answer.fields;
	enum note_kind hinted = heading_kind(seen->heading) ?: heading_kind(file_name(intake));
	const struct answer *earlier =
		recall_answer(intake, fields[ANSWER_SUPPLIER], hinted, ANSWER_KIND);
	bool has_on_sale =
		seen->columns & COLUMN_BIT(COLUMN_ON_SALE) && !seen->layout.day_is_guessed;
	bool has_recall = seen->columns & COLUMN_RANGE(COLUMN_RECALL, COLUMN_DEADLINE);
	bool has_count = seen->columns & COLUMN_BIT(COLUMN_DELIVERED);

	if (*fields[ANSWER_KIND] || seen->columns & COLUMN_BIT(COLUMN_NOTE_KIND))
		return false;
	if (heading_credits(seen->heading))
		ask(intake, TOPIC_KIND,
		    "It is a credit note. One for returns need not be added. Is it for a shortage?",
		    "--kind " SHORTAGE " to take its copies off", "");
	else if (earlier)
		fields[ANSWER_KIND] = earlier->fields[ANSWER_KIND];
	else if (has_on_sale ? hinted == NOTE_KIND_RECALL : !hinted && has_recall == has_count)
		ask_kind(intake, has_count && !has_recall && !hinted ? NOTE_KIND_DELIVERY :
								       NOTE_KIND_RECALL);
	else
		fields[ANSWER_KIND] =
			note_kind_name(hinted				?:
					       has_on_sale || has_count ? NOTE_KIND_DELIVERY :
									  NOTE_KIND_RECALL);
	return !earlier && !hinted && !has_on_sale && has_count && !has_recall;
}

/* Returns the note's day, or 0. Writes the one to @offer: 0 for none, -1 if it needs an order. */
static int settle_day(struct intake *intake, int *offer)
{
	const char **fields = intake->answer.fields;
	const struct answer *earlier =
		recall_answer(intake, fields[ANSWER_SUPPLIER], note_kind_parse(fields[ANSWER_KIND]),
			      ANSWER_HEADER);
	int days[HINTED_DAYS], day = date_text_day(intake->given[TOPIC_DATE]), place = 0;

	if (earlier && !*fields[ANSWER_DATES])
		fields[ANSWER_DATES] = earlier->fields[ANSWER_DATES];
	if (earlier && !*fields[ANSWER_CURRENCY])
		fields[ANSWER_CURRENCY] = earlier->fields[ANSWER_CURRENCY];
	*offer = -hints_days(intake->interview.heading, file_name(intake),
			     date_text_order(fields[ANSWER_DATES]) ?: intake->interview.date_order,
			     days);
	/* A credit note's own day is not its issue's. */
	if (is_shortage(intake))
		memset(days, 0, sizeof(days));
	if (!day && earlier && text_integer(earlier->fields[ANSWER_DAY], 1, HINTED_DAYS, &place))
		day = days[place - 1];
	for (int i = HINTED_DAYS; i--;) {
		place = day && days[i] == day && *intake->given[TOPIC_DATE] ? i + 1 : place;
		*offer = days[i] ?: *offer;
	}
	snprintf(intake->texts.day, sizeof(intake->texts.day), "%.0d", place);
	fields[ANSWER_DAY] = intake->texts.day;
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
		problem_report(&intake->source.reporter, row->line, "give another with --date",
			       "the note's day does not fit this row's dates");
		return -EINVAL;
	}
	return 0;
}

int interview_read(struct intake *intake, bool report_faults)
{
	bool is_only_likely;
	int day, offer = 0;

	memset(intake->questions, 0, sizeof(intake->questions));
	TRY(find_header(intake));
	settle_supplier(intake);
	is_only_likely = settle_kind(intake);
	day = settle_day(intake, &offer);
	TRY(read_note(intake, day, report_faults));
	TRY(check_rows(intake));
	ask_about_rows(intake, offer);
	return is_only_likely;
}

void interview_weigh_others(struct intake *intake, const struct repeats *repeats,
			    bool is_only_likely)
{
	/* Two suppliers may have one header, and then only the barcodes tell. */
	if (intake->interview.rows_without_supplier && !*intake->given[TOPIC_SUPPLIER] &&
	    !*intake->interview.heading && !repeats->is_suppliers_own && *repeats->other_supplier)
		ask_supplier(intake, repeats->other_supplier);
	if (is_only_likely && repeats->looks_like_recall)
		ask_kind(intake, NOTE_KIND_RECALL);
	ask_about_repeats(intake, repeats);
}
