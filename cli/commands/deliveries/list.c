// SPDX-License-Identifier: MIT
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "cli/terminal/columns.h"
#include "cli/terminal/print.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/deliveries/load.h"
#include "desk/intake/folder.h"
#include "desk/intake/plain_note.h"
#include "actions.h"

struct listing {
	struct deliveries_request *request;
	struct columns table;
};

static void add_row(struct columns *table, const char *name, const struct delivery_note *note)
{
	struct note_summary summary = note_summarise(note);
	char day[CALENDAR_TEXT_SIZE] = "", numbers[4][48];

	if (!table->n_cells)
		columns_add_row(table, (const char *[]){ "NOTE", "SUPPLIER", "KIND", "DAY", "ROWS",
							 "COPIES", "LEFT OUT", "FAULTS" });
	if (summary.day)
		calendar_format(summary.day, day);
	snprintf(numbers[0], sizeof(*numbers), "%" PRId64, summary.rows);
	snprintf(numbers[1], sizeof(*numbers), "%" PRId64, summary.copies);
	snprintf(numbers[2], sizeof(*numbers), "%.0zu", note->bad_rows + note->bad_cells);
	snprintf(numbers[3], sizeof(*numbers), "%" PRId64, note->left_out.copies);
	if (!note->left_out.copies)
		snprintf(numbers[3], sizeof(*numbers), "%s", note->left_out.rows ? "some" : "");
	columns_add_row(table, (const char *[]){ name, summary.supplier,
						 summary.rows ? note_kind_name(summary.kind) : "",
						 day, numbers[0], numbers[1], numbers[3],
						 note->result < 0 ? "unreadable" : numbers[2] });
}

static int list_note(void *data, const char *path)
{
	struct listing *listing = data;
	struct decode_context *context = &listing->request->context;
	struct table_source source = listing->request->source;
	struct delivery_note note;

	source.reporter = (struct reporter){ .path = path };
	delivery_note_read(&note, &source, NULL);
	if (context->json) {
		pubscan_event_clear(context->event);
		plain_note_describe(&note, NULL, basename(path), context->event);
		print_json(stdout, context->event);
	} else {
		add_row(&listing->table, basename(path), &note);
	}
	pubscan_deliveries_free(note.rows);
	return 0;
}

int list_notes(struct deliveries_request *request)
{
	struct listing listing = { request, { "llllrrrr", .limits = { 0, 30 } } };
	int r = deliveries_visit_folder(request->folder, list_note, &listing);

	if (r == -ENOTDIR)
		r = list_note(&listing, request->folder);
	if (r < 0)
		message_error("%s: %s", request->folder, strerror(-r));
	else if (!listing.table.n_cells && !request->context.json)
		puts("There are no notes.");
	return columns_print(&listing.table) && r == 0 ? EXIT_SUCCESS : EXIT_USAGE;
}

int remove_note(struct deliveries_request *request)
{
	int r = folder_remove(request->folder, request->word);

	if (r == -ENOENT)
		message_error("%s has no note '%s'; 'pubscan deliveries list' has their names",
			      request->folder, request->word);
	else if (r < 0)
		message_error("%s: %s", request->folder, strerror(-r));
	else
		message_error("it was moved to %s/" FOLDER_REMOVED, request->folder);
	return r < 0 ? EXIT_USAGE : EXIT_SUCCESS;
}
