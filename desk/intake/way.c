// SPDX-License-Identifier: MIT
#include "way.h"

#include <string.h>

#include "core/common/date_text.h"
#include "core/common/key_map.h"

/* Those that may change which header is found. */
static const enum answer_field finding_fields[] = { ANSWER_COLUMNS, ANSWER_SHEET, ANSWER_ENCODING };

static const char *or_else(const char *text, const char *other)
{
	return *text ? text : other;
}

struct table_source way_source(const struct way *way, bool report_faults)
{
	const char *const *fields = way->answer.fields;
	struct table_source source = way->source;

	source.choices = or_else(fields[ANSWER_COLUMNS], source.choices);
	source.encoding = or_else(fields[ANSWER_ENCODING], source.encoding);
	source.sheet = or_else(fields[ANSWER_SHEET], NULL);
	source.dates_win = *fields[ANSWER_DATES];
	source.dates = date_text_order(fields[ANSWER_DATES]) ?: source.dates;
	source.counts = cell_count_style(fields[ANSWER_COUNTS]);
	source.statuses = fields[ANSWER_STATUSES];
	source.reporter.report = report_faults ? source.reporter.report : NULL;
	return source;
}

void way_note_header(struct way *way, uint64_t hash)
{
	key_hash_text(hash, way->header);
}

bool way_has_header(const struct way *way, const struct answer *answer)
{
	return strcmp(answer->fields[ANSWER_HEADER], way->header) == 0;
}

static bool is_decided(const char *choices, const struct column_choice *choice)
{
	struct column_choice each;

	while (column_next_choice(&choices, &each))
		if ((each.column == choice->column && column_is_single(each.column)) ||
		    (each.len == choice->len && strncmp(each.name, choice->name, each.len) == 0))
			return true;
	return false;
}

/* Adds those of the choices @more whose column and name have no say yet. */
static void add_choices(struct way *way, const char *more)
{
	char *all = way->columns;
	struct column_choice choice;

	while (column_next_choice(&more, &choice))
		if (!is_decided(all, &choice))
			snprintf(all + strlen(all), sizeof(way->columns) - strlen(all), "%s%s:%.*s",
				 *all ? ", " : "", column_name(choice.column), (int)choice.len,
				 choice.name);
}

static void start_answer(struct way *way, const char *choice, const struct answer *earlier)
{
	const char *const *told = way->told.fields, **fields = way->answer.fields;

	for (int i = 0; i < ANSWER_FIELDS; i++)
		fields[i] = told[i] ?: "";
	for (size_t i = 0; earlier && i < ARRAY_SIZE(finding_fields); i++)
		fields[finding_fields[i]] =
			told[finding_fields[i]] ?: earlier->fields[finding_fields[i]];
	*way->columns = '\0';
	add_choices(way, choice);
	add_choices(way, told[ANSWER_COLUMNS] ?: "");
	add_choices(way, earlier ? earlier->fields[ANSWER_COLUMNS] : "");
	if (*way->columns && !told[ANSWER_COLUMNS] &&
	    !(earlier && *earlier->fields[ANSWER_COLUMNS]))
		add_choices(way, way->source.choices ?: "");
	fields[ANSWER_COLUMNS] = way->columns;
	fields[ANSWER_HEADER] = way->header;
}

static bool is_of_sales(const struct answer *answer)
{
	return strcmp(answer->fields[ANSWER_KIND], ANSWER_OF_SALES) == 0;
}

static bool is_same_way(const struct answer *one, const struct answer *other)
{
	for (size_t i = 0; i < ARRAY_SIZE(finding_fields); i++)
		if (strcmp(one->fields[finding_fields[i]], other->fields[finding_fields[i]]) != 0)
			return false;
	return is_of_sales(one) == is_of_sales(other);
}

/* The latest that was read in the same way as @answer, and with @needs_header has ours. */
static const struct answer *find_alike(const struct way *way, const struct answer *answer,
				       bool needs_header)
{
	FOR_EACH_ANSWER(each, &way->memory)
		if (is_same_way(each, answer) && (!needs_header || way_has_header(way, each)))
			return each;
	return NULL;
}

/* A sheet that was named comes last, so that the first sheet stays the usual one. */
enum turn {
	TURN_NAMED_COLUMNS,
	TURN_PLAIN,
	TURN_NAMED_SHEET,
	TURNS
};

static enum turn turn_of(const struct answer *answer)
{
	if (*answer->fields[ANSWER_SHEET])
		return TURN_NAMED_SHEET;
	if (*answer->fields[ANSWER_COLUMNS] || *answer->fields[ANSWER_ENCODING])
		return TURN_NAMED_COLUMNS;
	return TURN_PLAIN;
}

const struct answer *way_find(struct way *way, bool is_sales, const char *choice,
			      int (*try_reading)(void *data), void *data)
{
	for (enum turn turn = 0; turn < TURNS; turn++) {
		FOR_EACH_ANSWER(each, &way->memory) {
			const struct answer *found;

			if (is_of_sales(each) != is_sales || turn_of(each) != turn ||
			    find_alike(way, each, false) != each)
				continue;
			start_answer(way, choice, each);
			found = try_reading(data) == 0 ? find_alike(way, each, true) : NULL;
			if (found)
				return found;
		}
	}
	start_answer(way, choice, NULL);
	return NULL;
}
