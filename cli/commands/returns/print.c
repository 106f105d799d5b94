// SPDX-License-Identifier: MIT
#include "print.h"

#include <inttypes.h>

#include "cli/terminal/columns.h"
#include "cli/terminal/print.h"
#include "client/language/local.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/common/event.h"
#include "host/event/field.h"

static bool is_shown(const struct sheet_table *table, const struct sheet_column *column)
{
	if (column->kind != CELL_ARTICLE)
		return column->heading;
	pubscan_value_foreach(line, table->lines)
		if (*record_text(line, column->name))
			return true;
	return false;
}

static void print_table(FILE *out, const struct sheet_table *sheet)
{
	const struct sheet_column *shown[COLUMNS_MAX];
	const char *cells[COLUMNS_MAX];
	char align[COLUMNS_MAX + 1] = "", texts[COLUMNS_MAX][CELL_TEXT_SIZE];
	struct columns table = { .align = align };
	size_t count = 0;

	for (const struct sheet_column *column = sheet->columns;
	     column->name && count < COLUMNS_MAX; column++) {
		if (!is_shown(sheet, column))
			continue;
		cells[count] = column->heading;
		align[count] = column->kind >= CELL_NUMBER ? 'r' : 'l';
		table.limits[count] = column->kind == CELL_BARCODE ? 19 :
				      column->kind == CELL_ISSUE   ? 48 :
								     36;
		shown[count++] = column;
	}
	pubscan_value_foreach(line, sheet->lines) {
		if (sheet->is_wanted && !sheet->is_wanted(line))
			continue;
		if (!table.n_cells && sheet->caption)
			fprintf(out, "\n%s:\n", _(sheet->caption));
		if (!table.n_cells)
			columns_add_names(&table, cells);
		for (size_t i = 0; i < count; i++)
			cells[i] = sheet_cell(line, shown[i], texts[i]);
		columns_add_row(&table, cells);
	}
	if (!columns_print(&table))
		exit(EXIT_USAGE);
}

static void print_sentence(FILE *out, const char *text)
{
	message_put(out, text);
	fputc('\n', out);
}

const struct sheet_medium print_medium = { print_table, print_sentence };

bool print_sheet(const struct returns_request *request, const struct sheet_column *columns)
{
	const struct pubscan_value *lines = field_find(request->context.event, "lines");
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	if (!request->format) {
		print_table(stdout, &(struct sheet_table){ columns, .lines = lines });
	} else if (request->format != 'j') {
		sheet_write_csv(stdout, columns, lines, request->format);
	} else if (pubscan_event_new(&event) < 0) {
		message_error("out of memory");
		return false;
	}
	pubscan_value_foreach(line, event ? lines : NULL) {
		pubscan_event_clear(event);
		event_copy_fields(event, line);
		print_json(stdout, event);
	}
	return true;
}

/* Prints @before, a @name and a space unless that is "", and the user's @text, if there is one. */
static void print_fact(const char *before, const char *name, const char *text)
{
	if (*text)
		printf("%s%s%s", before, name, *name ? " " : "");
	message_put(stdout, text);
}

static void print_note(const struct returns_notes *notes, const struct returns_note *note)
{
	IN_LANGUAGE(note->language);
	char number[24];

	snprintf(number, sizeof(number), "%.0" PRId64, note->number);
	fputs(returns_note_title(note), stdout);
	print_fact(" ", "", note->supplier);
	print_fact("\n", _("From"), note->shop);
	print_fact(*note->shop ? ", " : "\n", *note->shop ? "" : _("From"), note->shop_address);
	print_fact("\n", "", local_day(note->date, LOCAL));
	print_fact(" · ", _("account"), note->account);
	print_fact(" · ", _("reference"), note->reference);
	/* Translators: the number of a returns note follows. */
	print_fact(" · ", _("number"), number);
	if (!note->number)
		print_fact(" · ", "", note->is_draft ? _("draft") : _("closed"));
	puts(note->is_claim ? "\n" : "");
	notes_write_body(stdout, &print_medium, notes, note);
}

static void print_for_people(const struct returns_request *request,
			     const struct returns_notes *notes)
{
	struct note_totals all = { 0 };

	for (size_t i = 0; i < notes->count; i++) {
		returns_note_add_up(notes, &notes->all[i], &all);
		fputs(i ? "\n\n" : "", stdout);
		print_note(notes, &notes->all[i]);
	}
	if (request->side == SIDE_RETURNS && notes->count != 1) {
		fputs(notes->count ? "\n\n" : "", stdout);
		notes_write_total(stdout, &print_medium,
				  notes->count ? _("In all") : _("Due for credit"), &all);
	}
	if (request->side == SIDE_ARRIVALS && !notes->count && !request->supplier)
		puts(_("Nothing has been counted."));
	if (request->side == SIDE_ARRIVALS && request->is_library)
		puts(_("'pubscan arrivals missing' lists the issues that have not come."));
}

static void print_line(void *event, const struct returns_note *note, const struct tally_line *line)
{
	pubscan_event_clear(event);
	notes_add_line(event, note, line);
	print_json(stdout, event);
}

bool print_notes(const struct returns_request *request, const struct returns_notes *notes)
{
	if (!request->format)
		print_for_people(request, notes);
	else if (request->format == 'w')
		notes_write_html(stdout, notes);
	else if (request->format != 'j')
		notes_write_csv(stdout, notes, request->side, request->format);
	for (size_t i = 0; request->format == 'j' && i < notes->count; i++)
		notes_visit_lines(notes, &notes->all[i], print_line, request->context.event);
	return message_flush();
}
