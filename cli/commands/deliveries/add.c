// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <string.h>

#include "cli/flags/argument.h"
#include "cli/terminal/columns.h"
#include "cli/terminal/print.h"
#include "cli/terminal/table_layout.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/common/date_text.h"
#include "core/common/input_file.h"
#include "core/common/money.h"
#include "core/deliveries/doubts.h"
#include "desk/intake/intake.h"
#include "host/common/textfile.h"
#include "actions.h"

#define ROWS_SHOWN 5
#define LEFT_OUT_SIZE 64

static const char *format_day(int day, char text[CALENDAR_TEXT_SIZE])
{
	if (day)
		calendar_format(day, text);
	return day ? text : "";
}

static void add_row(struct columns *table, const struct pubscan_deliveries *rows,
		    const struct delivery *row)
{
	char barcode[BARCODE_TEXT_SIZE], days[3][CALENDAR_TEXT_SIZE], copies[16] = "";
	const char *price = deliveries_text(rows, row->price) ?: "";
	char net[MONEY_SIZE];

	plain_note_barcode(row, barcode);
	if (row->copies != DELIVERY_NONE)
		snprintf(copies, sizeof(copies), "%d",
			 row->flags & ROW_TAKES_OFF ? -row->copies : row->copies);
	columns_add_row(table, (const char *[]){ barcode, deliveries_text(rows, row->title) ?: "",
						 format_day(row->on_sale, days[0]),
						 format_day(row->recall, days[1]),
						 format_day(row->deadline, days[2]), copies, price,
						 plain_note_net_price(rows, row, net) });
}

/* What follows the number of a note's rows or copies. */
static const char *format_left_out(const struct delivery_note *note, char text[LEFT_OUT_SIZE])
{
	snprintf(text, LEFT_OUT_SIZE, "; %" PRId64 " cop%s left out", note->left_out.copies,
		 note->left_out.copies == 1 ? "y is" : "ies are");
	if (note->left_out.copies)
		return text;
	return note->left_out.rows ? "; some copies are left out" : "";
}

static bool show_note(const struct intake *intake)
{
	const struct pubscan_deliveries *rows = intake->note.rows;
	struct columns table = { "lllllrrr", .limits = { 0, 24 } };
	const struct note_summary *summary = &intake->summary;
	char day[CALENDAR_TEXT_SIZE], left_out[LEFT_OUT_SIZE];

	printf("A %s from ",
	       intake->interview.takes_off ? "credit note" : note_kind_name(summary->kind));
	message_put(stdout, summary->supplier);
	printf("%s%s\n\n", summary->day ? ", " : "", format_day(summary->day, day));
	if (!table_layout_print(pubscan_event_root(rows->layout), "nothing"))
		return false;
	putchar('\n');
	columns_add_row(&table, (const char *[]){ "BARCODE", "TITLE", "ON SALE", "RECALL",
						  "DEADLINE", "COPIES", "COVER", "NET" });
	for (size_t i = 0; i < deliveries_count(rows) && i < ROWS_SHOWN; i++)
		add_row(&table, rows, deliveries_at(rows, i));
	if (!columns_print(&table))
		return false;
	printf("\n%" PRId64 " row%s with %" PRId64 " copies%s.\n", summary->rows,
	       summary->rows == 1 ? "" : "s", summary->copies,
	       intake->interview.totals_agree ? ", as the note's totals have it" :
						format_left_out(&intake->note, left_out));
	return message_flush();
}

/* Gives what was typed, or the @offer for an empty line. NULL at the end of the input. */
static const char *prompt(const char *question, const char *offer, char line[SUPPLIER_SIZE + 2])
{
	message_put(stderr, question);
	fputs(*offer ? " [" : "", stderr);
	message_put(stderr, offer);
	fputs(*offer ? "] " : " ", stderr);
	if (!fgets(line, SUPPLIER_SIZE + 2, stdin)) {
		fputc('\n', stderr);
		return NULL;
	}
	line[strcspn(line, "\r\n")] = '\0';
	return *textfile_trim(line) ? textfile_trim(line) : offer;
}

static void name_open_questions(const struct intake *intake)
{
	for (enum intake_topic topic = 0; topic < TOPICS; topic++) {
		const struct intake_question *question = &intake->questions[topic];

		/* What a row repeats is known only once the rest is. */
		if (*question->text &&
		    (topic != TOPIC_REPEATS || intake_next_topic(intake) == topic))
			message_error("%s Give %s%s%s%s", question->text, question->flags,
				      *question->offer ? "; it may be '" : "", question->offer,
				      *question->offer ? "'" : "");
	}
}

/* False, having said why, unless every question has its answer. */
static bool interview(struct intake *intake, bool may_ask)
{
	for (;;) {
		enum intake_topic topic;
		char line[SUPPLIER_SIZE + 2];
		const char *answer;

		if (intake_examine(intake, false) < 0)
			return false;
		topic = intake_next_topic(intake);
		if (topic == TOPICS || intake->is_there || !intake->summary.rows)
			return true;
		answer = may_ask ? prompt(intake->questions[topic].text,
					  intake->questions[topic].offer, line) :
				   NULL;
		if (!answer) {
			name_open_questions(intake);
			message_error("nothing was added");
			return false;
		}
		if (!intake_answer(intake, topic, answer))
			message_error("'%s' does not answer that%s", answer,
				      topic == TOPIC_DATE || topic == TOPIC_DEADLINE ?
					      "; give a day such as 14.12.2026" :
					      "");
	}
}

static bool take_flags(struct intake *intake, const struct deliveries_request *request)
{
	char date[CALENDAR_TEXT_SIZE];
	const struct {
		const char *flag, *value, *expected;
	} flags[TOPICS] = {
		[TOPIC_SUPPLIER] = { "supplier", request->supplier, "a name on one line" },
		[TOPIC_KIND] = { "kind", request->kind, "delivery, recall or " SHORTAGE },
		[TOPIC_DATES] = { "dates", context_flag(&request->context, FLAG_DATES), "" },
		[TOPIC_DATE] = { "date", request->date ? date : NULL, "" },
		[TOPIC_DEADLINE] = { "deadline", request->deadline, date_text_expected },
		[TOPIC_CURRENCY] = { "currency", request->currency,
				     "an ISO 4217 code such as EUR" },
		[TOPIC_COUNTS] = { "counts", request->counts, cell_count_styles_expected },
		[TOPIC_REPEATS] = { "repeats", request->repeats, "add or skip" },
	};

	if (request->date && !argument_date("date", request->date, date))
		return false;
	for (enum intake_topic topic = 0; topic < TOPICS; topic++) {
		if (!flags[topic].value || intake_answer(intake, topic, flags[topic].value))
			continue;
		message_error("--%s cannot be '%s'; use %s", flags[topic].flag, flags[topic].value,
			      flags[topic].expected);
		return false;
	}
	return true;
}

static void point_out(const struct intake *intake, const struct deliveries_request *request)
{
	const struct pubscan_deliveries *rows = intake->note.rows;
	unsigned int said = 0;
	char copies[LEFT_OUT_SIZE], day[CALENDAR_TEXT_SIZE];

	if (request->supplier && !intake->interview.rows_without_supplier)
		message_error("--supplier is not used, as each row names its own");
	if (request->date && !intake->interview.rows_taking_day)
		message_error("--date is not used, as each row has its own");
	if (request->deadline && !intake->interview.rows_taking_deadline)
		message_error("--deadline is not used, as each row has its own");
	if (request->currency && !intake->interview.rows_taking_currency)
		message_error("--currency is not used, as each row has its own");
	if (intake->summary.kind == NOTE_KIND_DELIVERY &&
	    !(intake->interview.columns & COLUMN_BIT(COLUMN_DELIVERED)))
		message_error("no column has the copies; --columns delivered:NAME names one");
	if (intake->later_day)
		message_error(
			"it has no deadline; if that is the heading's %s, give it as --deadline",
			format_day(intake->later_day, day));
	if (intake->note.left_out.rows)
		message_error("rows whose barcode or count cannot be read: %" PRId64 "%s",
			      intake->note.left_out.rows, format_left_out(&intake->note, copies));
	if (intake->left_out)
		message_error("rows that are left out, as supplements or repeats: %zu",
			      intake->left_out);
	for (size_t i = 0; i < deliveries_count(rows); i++) {
		unsigned int doubts = intake_doubts(intake, i);

		if (doubts & ~said)
			message_error("doubt: %s, first on line %u",
				      doubts_describe(doubts & ~said),
				      deliveries_at(rows, i)->line);
		said |= doubts;
	}
}

/* Of a file that is there already. The rows that --repeats leaves out are not compared. */
static bool would_change(const struct intake *intake, const struct deliveries_request *request)
{
	return intake->was_read_otherwise && intake_next_topic(intake) == TOPICS &&
	       !request->repeats &&
	       (request->kind || request->deadline || request->currency || request->counts ||
		*intake->given[TOPIC_DATES] || context_flag(&request->context, FLAG_COLUMNS));
}

static int conclude(const struct intake *intake, struct deliveries_request *request)
{
	struct decode_context *context = &request->context;

	if (context->json) {
		plain_note_describe(&intake->note, &intake->summary, intake->name, context->event);
		pubscan_event_add_integer(context->event, "added", !intake->is_there);
		print_json(stdout, context->event);
	} else {
		fputs(intake->is_there ? "Nothing was added, as it is there already: " :
					 "Added as ",
		      stdout);
		message_put(stdout, intake->name);
		putchar('\n');
	}
	if (*intake->interview.other_sheet && !intake->way.told.fields[ANSWER_SHEET])
		message_error("the sheet '%s' has rows too; add it with --sheet",
			      intake->interview.other_sheet);
	if (intake->is_there && *intake->replaces) {
		message_error(
			"so nothing was replaced; 'pubscan deliveries remove' takes a note out");
		return EXIT_INVALID;
	}
	if (intake->is_there && would_change(intake, request)) {
		message_error("it was read otherwise then; to change it, give --replaces %s",
			      intake->name);
		return EXIT_INVALID;
	}
	return !intake->is_there && (intake->note.bad_rows || intake->summary.in_doubt) ?
		       EXIT_INVALID :
		       EXIT_SUCCESS;
}

static int take_in(struct intake *intake, struct deliveries_request *request)
{
	char line[SUPPLIER_SIZE + 2];
	const char *answer;

	if (!take_flags(intake, request) || !interview(intake, !request->yes))
		return EXIT_USAGE;
	if (intake->is_there && intake->summary.rows)
		return conclude(intake, request);
	if (intake_examine(intake, true) < 0)
		return EXIT_USAGE;
	if (!intake->summary.rows) {
		message_error("nothing was added, as no row is left to add");
		return EXIT_USAGE;
	}
	if (!request->context.json && !show_note(intake))
		return EXIT_USAGE;
	point_out(intake, request);
	answer = request->yes ? "y" : prompt("Add it? [y/N]", "", line);
	if (!answer || (*answer | 0x20) != 'y') {
		message_error("nothing was added%s", answer ? "" : "; give --yes");
		return answer ? EXIT_INVALID : EXIT_USAGE;
	}
	return intake_save(intake) < 0 ? EXIT_USAGE : conclude(intake, request);
}

int add_note(struct deliveries_request *request)
{
	struct lists_overrides flags = context_overrides(&request->context);
	CLEANUP(freep) struct intake *intake = calloc(1, sizeof(*intake));
	int status = EXIT_USAGE;

	if (!intake) {
		message_error("out of memory");
		return EXIT_USAGE;
	}
	intake->way.source =
		lists_table_source(request->context.settings, &(struct lists_overrides){ 0 });
	intake->way.source.reporter =
		(struct reporter){ request->word, message_problem, NULL, NULL };
	intake->way.told = (struct answer){ { [ANSWER_COLUMNS] = flags.columns,
					      [ANSWER_SHEET] = flags.sheet,
					      [ANSWER_ENCODING] = flags.encoding } };
	intake->way.folder = request->folder;
	lists_aim_cache(&intake->others, intake->way.folder, &flags, intake->index);
	snprintf(intake->replaces, sizeof(intake->replaces), "%s", request->replaces ?: "");
	if (intake_open(intake, input_file_open(&intake->way.source.reporter)) == 0)
		status = take_in(intake, request);
	intake_close(intake);
	return status;
}
