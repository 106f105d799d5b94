// SPDX-License-Identifier: MIT
#include "notes.h"

#include <inttypes.h>

#include "cli/terminal/columns.h"
#include "cli/terminal/print.h"
#include "client/language/local.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/common/words.h"
#include "desk/fields.h"
#include "desk/legacy/former.h"
#include "desk/send.h"
#include "print.h"
#include "desk/store/preferences.h"

static void print_doubt(void *data, const char *text)
{
	(void)data;
	message_error(_("doubt: %s"), text);
}

int notes_report(struct returns_request *request)
{
	CLEANUP(returns_notes_clear) struct returns_notes notes = { 0 };
	CLEANUP(tally_freep) struct tally *tally = NULL;
	char doubt[VISITS_DOUBT_SIZE];
	struct note_request wanted;

	/* A note that came after the last scan has issues that are unchecked. */
	request->needs_lists = request->side && !request->note;
	if (!request_open_tally(request, TALLY_READ, &tally))
		return EXIT_USAGE;
	wanted = request_notes(request);
	request->is_library = site_is_library(tally, request->context.options);
	if (session_check(request->path, tally, returns_notes_read(tally, &wanted, &notes)) < 0)
		return EXIT_USAGE;
	if (request->note && !notes.count) {
		message_error(
			request->supplier ?
				_("%s has no number %lld for that supplier; 'pubscan %s notes' lists them") :
				_("%s has no number %lld; 'pubscan %s notes' lists them"),
			request->path, (long long)request->note, side_name(request->side));
		return EXIT_INVALID;
	}
	if (!request->note && !*tally->closed && visits_doubt(tally, doubt) > 0)
		print_doubt(NULL, doubt);
	if (!print_notes(request, &notes))
		return EXIT_USAGE;
	if (notes.count || !request->supplier)
		return EXIT_SUCCESS;
	message_error(_("%s has nothing for '%s'"), request->path, request->supplier);
	return EXIT_INVALID;
}

static bool make_notes(struct returns_request *request, struct tally *tally,
		       struct sending *sending)
{
	struct note_request wanted = request_notes(request);

	if (session_check(request->path, tally, send_notes(tally, &wanted, sending)) < 0)
		return false;
	request_check_neighbours(request, tally);
	sending_visit_doubts(sending, print_doubt, NULL);
	if (sending->unchecked)
		message_error(
			_("issues that are unchecked, and so not claimed: %lld; if none came, type 'set CODE 0' at the desk"),
			(long long)sending->unchecked);
	if (sending->bare && !request->side)
		message_error(_("copies with no add-on, which no supplier credits: %lld"),
			      (long long)sending->bare);
	if (sending->dropped)
		message_error(
			_("copies that had been set aside for over a month, and are now off the list: %lld"),
			(long long)sending->dropped);
	return true;
}

/* A slip of the finger must not pass for a supplier with nothing due. */
static bool is_known(const struct returns_request *request, const struct sending *sending)
{
	bool found = !request->supplier ||
		     deliveries_have_supplier(request->context.lists.deliveries, request->supplier);

	for (size_t i = 0; !found && i < sending->notes.lines.count; i++)
		found = words_same(sending->notes.lines.all[i]->supplier, request->supplier);
	return found;
}

int notes_send(struct returns_request *request)
{
	CLEANUP(sending_clear) struct sending sending = { .anyway = request->anyway };
	const struct returns_notes *notes = &sending.notes;
	CLEANUP(tally_freep) struct tally *tally = NULL;

	request->needs_lists = true;
	if (!request_open_tally(request, TALLY_WRITE, &tally) ||
	    !make_notes(request, tally, &sending))
		return EXIT_USAGE;
	if (sending.is_stopped) {
		message_error(
			request->side ?
				_("nothing was sent; settle that first, or give --anyway") :
				_("nothing was sent; settle that first, with 'allow' at the desk or 'pubscan deliveries add', or give --anyway"));
		return EXIT_INVALID;
	}
	if (!notes->count && !is_known(request, &sending)) {
		message_error(_("no delivery is from '%s'"), request->supplier);
		return EXIT_INVALID;
	}
	if (!notes->count) {
		if (request->side)
			message_error(_("nothing is short, so no claim was made"));
		else if (request->supplier)
			message_error(_("nothing is due to %s, so no returns note was made"),
				      request->supplier);
		else
			message_error(_("nothing is due, so no returns note was made"));
		return EXIT_SUCCESS;
	}
	if (print_notes(request, notes))
		return EXIT_SUCCESS;
	for (size_t i = 0; i < notes->count; i++)
		message_error(_("it was made all the same; print it with 'report --note %lld'"),
			      (long long)notes->all[i].number);
	return EXIT_USAGE;
}

int notes_close(struct returns_request *request)
{
	CLEANUP(sending_clear) struct sending sending = { .anyway = true, .closes = true };
	CLEANUP(tally_freep) struct tally *tally = NULL;

	if (!request_open_tally(request, TALLY_WRITE, &tally))
		return EXIT_USAGE;
	if (request->outdated && isatty(STDIN_FILENO)) {
		fputs(_("Close it with the old figures, for good? [y/N] "), stderr);
		if ((getchar() | 0x20) != 'y')
			return EXIT_INVALID;
	}
	if (!*tally->closed && !make_notes(request, tally, &sending))
		return EXIT_USAGE;
	message_put(stdout, request->path);
	putchar(' ');
	/* Translators: this follows the name of the tally's file. */
	printf(_("is closed, as of %s."), local_day(tally->closed, LOCAL));
	putchar('\n');
	return EXIT_SUCCESS;
}

static void add_to_list(struct columns *table, const struct returns_notes *notes)
{
	const struct returns_note *note = notes->all;
	CLEANUP(freep) char *credits = NULL;
	struct note_totals totals = { 0 };
	char number[24], copies[24];

	if (!table->n_cells)
		columns_add_names(table,
				  (const char *[]){ N_("NUMBER"), N_("DATE"), N_("SUPPLIER"),
						    N_("REFERENCE"), N_("COPIES"), N_("CREDIT") });
	returns_note_add_up(notes, note, &totals);
	credits = note_totals_credits(&totals);
	table->failed |= !credits;
	snprintf(number, sizeof(number), "%" PRId64, note->number);
	snprintf(copies, sizeof(copies), "%" PRId64, totals.due - totals.late);
	columns_add_row(table,
			(const char *[]){ number, local_day(note->date, LOCAL), note->supplier,
					  note->reference, copies, credits ?: "" });
}

/* Returns how many there were. */
static int list_notes(struct returns_request *request, struct tally *tally, struct columns *table)
{
	struct note_request wanted = request_notes(request);
	int64_t last = TRY(notes_last(tally));
	int count = 0;

	for (wanted.number = 1; wanted.number <= last; wanted.number++) {
		CLEANUP(returns_notes_clear) struct returns_notes notes = { 0 };

		TRY(returns_notes_read(tally, &wanted, &notes));
		count += (int)notes.count;
		if (notes.count && request->format) {
			pubscan_event_clear(request->context.event);
			fields_add_summary(request->context.event, &notes, notes.all);
			print_json(stdout, request->context.event);
		} else if (notes.count) {
			add_to_list(table, &notes);
		}
	}
	return count;
}

int notes_list(struct returns_request *request)
{
	struct columns table = { "rlllrl", .limits = { 0, 0, 30, 30 } };
	CLEANUP(tally_freep) struct tally *tally = NULL;
	int r = former_open(&tally, request->path, request->side);

	r = session_check(request->path, tally, r < 0 ? r : list_notes(request, tally, &table));
	if (!r && !request->format)
		puts(request->supplier ? _("Nothing has been sent to that supplier.") :
					 _("Nothing has been sent."));
	return columns_print(&table) && r >= 0 ? EXIT_SUCCESS : EXIT_USAGE;
}
