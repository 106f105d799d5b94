// SPDX-License-Identifier: MIT
#include "lines.h"

#include "core/common/text.h"
#include "status.h"

void lines_clear(struct tally_lines *lines)
{
	g_clear_pointer(&lines->kept, g_ptr_array_unref);
	g_clear_pointer(&lines->portions, g_array_unref);
	g_clear_pointer(&lines->scanned_again, g_array_unref);
	g_clear_pointer(&lines->texts, g_string_chunk_free);
	*lines = (struct tally_lines){ .date = lines->date, .today = lines->today };
}

const char *lines_text(struct tally_lines *lines, const char *text)
{
	if (!lines->texts)
		lines->texts = g_string_chunk_new(1024);
	return *text ? g_string_chunk_insert(lines->texts, text) : "";
}

struct tally_line *lines_add(struct tally_lines *lines, const struct tally_line *line)
{
	struct tally_line *made = g_memdup2(line, sizeof(*line));

	for (size_t i = 0; i < LINE_TEXTS; i++)
		made->texts[i] = lines_text(lines, line->texts[i]);
	if (!lines->kept)
		lines->kept = g_ptr_array_new_with_free_func(g_free);
	g_ptr_array_add(lines->kept, made);
	lines->all = (struct tally_line **)lines->kept->pdata;
	made->made = lines->count++;
	return made;
}

static bool is_same_line(const struct tally_line *one, const struct tally_line *other)
{
	if (one->delivery != other->delivery || !line_has_status(one, other->status))
		return false;
	return one->delivery ||
	       !(strcmp(one->barcode, other->barcode) || strcmp(one->issue, other->issue) ||
		 strcmp(one->price, other->price) || strcmp(one->currency, other->currency));
}

struct tally_line *lines_find(const struct tally_lines *lines, size_t first,
			      const struct tally_line *like)
{
	for (size_t i = first; i < lines->count; i++)
		if (is_same_line(lines->all[i], like))
			return lines->all[i];
	return NULL;
}

struct tally_line *lines_add_portion(struct tally_lines *lines, size_t first,
				     const struct tally_line *like, struct portion portion)
{
	struct tally_line *line = lines_find(lines, first, like) ?: lines_add(lines, like);

	line->copies += portion.copies;
	if (portion.is_agreed && line_has_status(line, STATUS_DUE))
		line->agreed += portion.copies;
	line->id = MAX(line->id, portion.last);
	portion.line = line;
	if (!lines->portions)
		lines->portions = g_array_new(false, false, sizeof(portion));
	g_array_append_val(lines->portions, portion);
	return line;
}

/* What takes a claim back has its credit already. */
static void finish_line(struct tally_lines *lines, struct tally_line *line)
{
	bool is_due = line_has_status(line, STATUS_DUE);
	char value[MONEY_SIZE];

	if (line->delivered >= 0 && (is_due || line_has_status(line, STATUS_NOT_SCANNED)))
		line->sold = line->delivered - line->earlier - line->copies;
	if (is_due || line->shortfall > 0)
		line->credit = lines_text(
			lines, line_value(line, is_due ? line->copies : line->shortfall, value));
	if (!((is_due || *line->owner) && line->copies) && !line->shortfall)
		line->doubt = "";
	else if (!*line->doubt && line_is_overdue(line, lines->date) && line->agreed < line->copies)
		line->doubt = N_("the deadline has passed since these were scanned");
}

void lines_finish(struct tally_lines *lines)
{
	for (size_t i = 0; i < lines->count; i++)
		finish_line(lines, lines->all[i]);
}

static int in_note_order(const void *one, const void *other, void *by_alphabet)
{
	return line_compare(*(struct tally_line *const *)one, *(struct tally_line *const *)other,
			    *(bool *)by_alphabet);
}

void lines_sort(struct tally_line **lines, size_t count, bool by_alphabet)
{
	if (count)
		qsort_r(lines, count, sizeof(void *), in_note_order, &by_alphabet);
}

static int due_first(const void *a, const void *b)
{
	const struct tally_line *one = *(struct tally_line *const *)a,
				*other = *(struct tally_line *const *)b;
	int order = line_has_status(other, STATUS_DUE) - line_has_status(one, STATUS_DUE);

	return order ?: (one->made > other->made) - (one->made < other->made);
}

void lines_compare(struct tally_lines *lines, const struct tally_lines *before)
{
	for (size_t i = 0; i < lines->count; i++) {
		lines->all[i]->change = lines->all[i]->copies + lines->all[i]->scanned_again;
		lines->all[i]->is_news = lines->all[i]->differs = line_is_counted(lines->all[i]);
	}
	for (size_t i = 0; i < before->count; i++) {
		const struct tally_line *former = before->all[i];
		struct tally_line *line = lines_find(lines, 0, former);

		if (!line) {
			line = lines_add(lines, former);
			line->copies = line->agreed = line->scanned_again = 0;
			finish_line(lines, line);
		}
		line->change =
			line->copies + line->scanned_again - former->copies - former->scanned_again;
		line->is_news = line->change || !line->counted_on != !former->counted_on;
		line->differs = line->is_news || line->copies != former->copies ||
				line->id != former->id || line->agreed != former->agreed ||
				line->shortfall != former->shortfall ||
				line->is_guessed != former->is_guessed ||
				strcmp(line->barcode, former->barcode) != 0 ||
				strcmp(line->doubt, former->doubt) != 0;
	}
	if (lines->count)
		qsort(lines->all, lines->count, sizeof(void *), due_first);
}
