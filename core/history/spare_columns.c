// SPDX-License-Identifier: MIT
#include "spare_columns.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/common/date_text.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "core/table/counts.h"

#define COLUMNS_SURVEYED 200
/* A column with more values is not one of statuses. */
#define VALUES_MAX 12
/* With fewer rows, counts may be sorted by chance, and need not have a small one among them. */
#define MANY_ROWS 10
#define COUNT_MAX 999

enum naming {
	NAMED_OTHERWISE,
	NAMED_STATUS,
	NAMED_FLAG
};

/**
 * struct as_count - what speaks for a column as that of the copies
 * @matters: a wanted row has something other than 1
 */
struct as_count {
	bool is_possible, matters, has_decimals, rises, falls;
	int smallest, last;
	size_t rows;
};

/**
 * struct as_status - the same for statuses. Its @values are those of the wanted rows
 * @usual: that of the first row with a positive count, and whether another such row @differs
 */
struct as_status {
	bool is_possible, has_usual, differs;
	enum naming naming;
	char usual[STATUS_SIZE];
	struct status values[VALUES_MAX];
	size_t count;
};

struct candidate {
	struct as_count count;
	struct as_status status;
	bool is_amount;
	size_t negatives;
};

struct survey {
	bool (*wanted)(void *data, struct table *table);
	void *data;
	struct candidate *all;
	size_t count, rows;
};

static const char *cell_at(const struct table *table, size_t at)
{
	return at <= table->row->count ? table->row->cells[at - 1] : "";
}

static bool is_negative(const char *text)
{
	if (!strpbrk(text, "123456789"))
		return false;
	return *text == '-' || *text == '(' || text_starts(text, "−") ||
	       strcmp(text + strspn(text, "0123456789., "), "-") == 0;
}

/* A column such as "Cancelled at" says yes by a date. */
static const char *value_at(const struct table *table, size_t at, bool is_flag)
{
	const char *text = cell_at(table, at);

	return is_flag && date_text_read(text).day_first ? "yes" : text;
}

static enum naming naming_of(const char *name)
{
	char key[WORDS_KEY_SIZE];

	words_key(name, strlen(name), key);
	if (status_by_words(name, false) == STATUS_CANCELLED ||
	    words_mention(name, "cancelled|canceled|void|voided|storno|скасовано|анульовано"))
		return NAMED_FLAG;
	if (words_mention(name, "stock|skladu|zásob|залишку|складу|kho|date|time|datum|дата"))
		return NAMED_OTHERWISE;
	if (words_mention(name, "status|stav|статус|стан|trạng thái|tình trạng|stato") ||
	    words_find(key, "receipt type|transaction type|event type|document type|typ dokladu|"
			    "druh dokladu|тип чека|тип операції|операція|loại giao dịch|Belegart"))
		return NAMED_STATUS;
	return NAMED_OTHERWISE;
}

static bool is_known_as_no_count(const char *name, enum column column)
{
	return column == COLUMN_PRICE || column == COLUMN_NET_PRICE || column == COLUMN_DISCOUNT ||
	       column == COLUMN_ISSUE || column == COLUMN_VARIANT || column == COLUMN_WEEKDAY ||
	       column == COLUMN_ARTICLE || strchr(name, '%') ||
	       words_mention(name, "id|receipt|till|register|terminal|cashier|store|line|hour|VAT|"
				   "tax|DPH|pokladna|účtenka|doklad|ПДВ|каса|чек|чека|STT|thuế|"
				   "MwSt|Kasse");
}

/* Returns whether it is of any interest. */
static bool begin_candidate(struct candidate *candidate, const struct table *table, size_t at)
{
	const char *name = table->header.names[at - 1];
	struct as_status *status = &candidate->status;
	enum column column;
	int rank;

	if (!table_is_spare(table, at) && at != table->header.at[COLUMN_STATUS])
		return false;
	column = column_find(name, ~0ULL, &rank);
	status->is_possible = true;
	status->naming = naming_of(name);
	if (!status->naming &&
	    header_choice(name, table->source.choices, COLUMN_BIT(COLUMN_STATUS)) == COLUMN_STATUS)
		status->naming = NAMED_STATUS;
	candidate->count.is_possible = !table->header.at[COLUMN_QUANTITY] && !status->naming &&
				       !is_known_as_no_count(name, column);
	candidate->is_amount = column == COLUMN_PRICE || column == COLUMN_LINE_TOTAL;
	return true;
}

static void weigh_count(struct as_count *count, const char *text, bool is_wanted)
{
	int number;

	if (!count->is_possible || !*text)
		return;
	/* Other goods may be weighed. */
	if (!cell_count(text, COUNTS_DECIMAL, COUNT_MAX, &number)) {
		count->is_possible = !is_wanted;
		return;
	}
	count->matters |= is_wanted && number != 1;
	count->has_decimals |= strpbrk(text, ".,") != NULL;
	count->rises |= count->rows && number > count->last;
	count->falls |= count->rows && number < count->last;
	if (!count->rows++ || abs(number) < count->smallest)
		count->smallest = abs(number);
	count->last = number;
}

/* Not prices, and not running numbers. */
static bool looks_like_counts(const struct as_count *count)
{
	bool is_long = count->rows >= MANY_ROWS;

	return count->is_possible && count->matters &&
	       count->smallest < (is_long || count->has_decimals ? 10 : 100) &&
	       (!is_long || (count->rises && count->falls));
}

static bool is_called_refund(const struct table *table)
{
	for (size_t i = 0; i < table->row->count; i++)
		if (status_by_words(table->row->cells[i], false) == STATUS_REFUND)
			return true;
	return false;
}

static struct status *find_value(struct as_status *status, const char *text)
{
	struct status *value = status->values;

	while (value < status->values + status->count && strcmp(value->value, text) != 0)
		value++;
	if (value == status->values + VALUES_MAX || strlen(text) >= STATUS_SIZE ||
	    (!status->naming && strspn(text, "0123456789") > 1))
		return NULL;
	if (value == status->values + status->count) {
		memcpy(value->value, text, strlen(text) + 1);
		status->count++;
	}
	return value;
}

static void weigh_status(struct as_status *status, const struct table *table, size_t at,
			 bool is_wanted)
{
	const char *text = value_at(table, at, status->naming == NAMED_FLAG);
	bool adds = !is_negative(table_cell(table, COLUMN_QUANTITY) ?: "");
	struct status *value;

	if (adds && !status->has_usual)
		snprintf(status->usual, sizeof(status->usual), "%s", text);
	status->has_usual |= adds;
	status->differs |= adds && strcmp(status->usual, text) != 0;
	if (!is_wanted || !*text)
		return;
	value = find_value(status, text);
	if (!value) {
		status->is_possible = false;
		return;
	}
	value->rows++;
	value->adding += adds;
	value->reversing += !adds && !is_called_refund(table);
}

static int weigh_row(void *data, struct table *table)
{
	struct survey *survey = data;
	bool is_wanted = survey->wanted(survey->data, table);

	survey->rows++;
	for (size_t at = 1; at <= survey->count; at++) {
		struct candidate *candidate = &survey->all[at - 1];

		weigh_count(&candidate->count, cell_at(table, at), is_wanted);
		if (candidate->status.is_possible)
			weigh_status(&candidate->status, table, at, is_wanted);
		candidate->negatives += candidate->is_amount && is_negative(cell_at(table, at));
	}
	return 0;
}

static enum status_meaning settle_value(const struct as_status *status, const struct status *value,
					const char *told)
{
	enum status_meaning meaning = status_as_told(told, value->value);

	if (meaning)
		return meaning;
	meaning = status_by_words(value->value, status->naming == NAMED_FLAG);
	/* Some tills cancel a sale by a second row, which has to count if the first one does. */
	if (meaning == STATUS_CANCELLED && value->reversing)
		return value->adding ? STATUS_UNKNOWN : STATUS_SALE;
	/* What all sales have says nothing, and a negative count speaks for itself. */
	if (!meaning && (!value->adding || !status->differs))
		return STATUS_SALE;
	return meaning;
}

/*
 * A column with another name is one of statuses only if it has a word that changes a sum. Unless
 * the table @has_named one, that may be a word that we were told of. Among remarks, only
 * those that mention such a word count.
 */
static void take_statuses(struct spare_columns *spare, struct table *table,
			  struct as_status *status, size_t at, bool has_named)
{
	struct status *end = status->values + status->count;
	bool is_status = status->naming, has_remark = false;

	for (struct status *each = status->values; each < end; each++) {
		bool is_remark = status_is_mentioned(each->value);

		each->at = at;
		each->is_flag = status->naming == NAMED_FLAG;
		each->meaning = settle_value(status, each, table->source.statuses);
		has_remark |= each->adding && is_remark;
		is_status |= each->adding &&
			     ((!has_named && !is_remark && each->meaning > STATUS_SALE) ||
			      status_by_words(each->value, false) > STATUS_SALE);
	}
	if (!is_status && !has_remark)
		return;
	for (struct status *each = status->values; !is_status && each < end; each++)
		if (!each->meaning && !status_is_mentioned(each->value))
			each->meaning = STATUS_SALE;
	if (!status->is_possible || spare->n_statuses + status->count > STATUSES_MAX) {
		if (!status->naming)
			return;
		table->bad_cells++;
		problem_report(&table->source.reporter, table->header.line,
			       "leave it out with --columns nothing:NAME",
			       "the column " QUOTED " has too many values to be a status",
			       table->header.names[at - 1]);
		return;
	}
	memcpy(spare->statuses + spare->n_statuses, status->values,
	       status->count * sizeof(*status->values));
	spare->n_statuses += status->count;
	table->header.at[COLUMN_STATUS] = table->header.at[COLUMN_STATUS] ?: at;
}

int spare_columns_survey(struct spare_columns *spare, struct table *table,
			 bool (*wanted)(void *data, struct table *table), void *data)
{
	size_t count =
		table->header.count < COLUMNS_SURVEYED ? table->header.count : COLUMNS_SURVEYED;
	struct survey survey = { wanted, data, calloc(count + 1, sizeof(*survey.all)), count, 0 };
	bool has_any = false, has_named = false;
	int r;

	*spare = (struct spare_columns){ 0 };
	if (!survey.all)
		return problem_errno(&table->source.reporter, -ENOMEM);
	for (size_t at = 1; at <= count; at++) {
		has_any |= begin_candidate(&survey.all[at - 1], table, at);
		has_named |= survey.all[at - 1].status.naming != NAMED_OTHERWISE;
	}
	r = has_any ? table_survey(table, weigh_row, &survey) : 0;
	for (size_t at = 1; at <= count && r == 0; at++) {
		struct candidate *candidate = &survey.all[at - 1];

		take_statuses(spare, table, &candidate->status, at, has_named);
		if (!spare->count_at && looks_like_counts(&candidate->count))
			spare->count_at = at;
		/* A ledger may have every sale negative. */
		if (!spare->amount_at && candidate->negatives &&
		    2 * candidate->negatives <= survey.rows)
			spare->amount_at = at;
	}
	free(survey.all);
	return r;
}

enum status_meaning spare_columns_judge(const struct spare_columns *spare,
					const struct table *table)
{
	bool is_refund = spare->amount_at && is_negative(cell_at(table, spare->amount_at));

	for (const struct status *each = spare->statuses;
	     each < spare->statuses + spare->n_statuses; each++) {
		if (each->meaning <= STATUS_SALE ||
		    strcmp(each->value, value_at(table, each->at, each->is_flag)) != 0)
			continue;
		if (each->meaning == STATUS_CANCELLED)
			return STATUS_CANCELLED;
		is_refund = true;
	}
	return is_refund ? STATUS_REFUND : STATUS_SALE;
}

const struct status *spare_columns_unknown(const struct spare_columns *spare)
{
	for (size_t i = 0; i < spare->n_statuses; i++)
		if (!spare->statuses[i].meaning)
			return &spare->statuses[i];
	return NULL;
}
