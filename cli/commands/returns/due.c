// SPDX-License-Identifier: MIT
#include "due.h"

#include "cli/terminal/columns.h"
#include "cli/terminal/print.h"
#include "client/language/local.h"
#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "desk/fields.h"
#include "host/event/field.h"

static void print_item_as_json(void *event, const struct shelf_item *item)
{
	if (item->figures.is_sold_out)
		return;
	pubscan_event_clear(event);
	fields_add_shelf_item(event, item);
	print_json(stdout, event);
}

static void add_item(void *data, const struct shelf_item *item)
{
	const struct pubscan_event *event = item->judgement->event;
	const char *addon = field_text(event, "addon");
	char barcode[32], delivered[16] = "", left[LOCAL_SIZE] = "", counted[LOCAL_SIZE] = "";
	char issue[LINE_ISSUE_SIZE], on_sale[CALENDAR_TEXT_SIZE] = "";
	struct columns *table = data;

	if (item->figures.is_sold_out)
		return;
	if (!table->n_cells)
		columns_add_names(table, (const char *[]){ N_("SUPPLIER"), N_("TITLE"), N_("ISSUE"),
							   N_("BARCODE"), N_("DELIVERED"),
							   N_("DEADLINE"), "", "" });
	snprintf(barcode, sizeof(barcode), "%s%s%s", field_text(event, "gtin"), *addon ? "+" : "",
		 addon);
	if (item->figures.delivered >= 0)
		snprintf(delivered, sizeof(delivered), "%d", (int)item->figures.delivered);
	if (item->days_left > 1)
		snprintf(left, sizeof(left), plural("in %d day", "in %d days", item->days_left),
			 item->days_left);
	else if (item->days_left >= 0)
		snprintf(left, sizeof(left), "%s", item->days_left ? _("tomorrow") : _("TODAY"));
	if (item->figures.counted > 0)
		snprintf(counted, sizeof(counted), _("%lld counted, to send"),
			 (long long)item->figures.counted);
	if (item->judgement->shares_barcode)
		calendar_format(item->judgement->delivery->since, on_sale);
	columns_add_row(
		table, (const char *[]){
			       item->starts_supplier ? field_text(event, "supplier") : "",
			       pubscan_event_string(event, "title") ?: item->judgement->label,
			       line_issue(&(struct tally_line){ .issue = field_text(event, "issue"),
								.issue_start = field_text(
									event, "issue_start"),
								.on_sale = on_sale,
								.top_up = "" },
					  issue),
			       barcode, delivered, local_day(field_text(event, "deadline"), LOCAL),
			       left, counted });
}

int due_print(struct returns_request *request)
{
	struct columns table = { "llllrlll", .limits = { 24, 36, 30 } };
	struct decode_context *context = &request->context;
	CLEANUP(tally_freep) struct tally *tally = NULL;
	const char *supplier = request->supplier;
	int count;

	request->needs_lists = true;
	if (request->path ? !request_open_tally(request, TALLY_READ, &tally) :
			    context_load_lists(context))
		return EXIT_USAGE;
	count = request_check_deliveries(request);
	if (count)
		return count;
	if (context->clock_unset)
		message_error(_("this machine's clock is wrong; give the day with --on"));
	count = context->json ? shelf_visit(tally, context->options, supplier, print_item_as_json,
					    context->event) :
				shelf_visit(tally, context->options, supplier, add_item, &table);
	if (tally && session_check(request->path, tally, count) < 0)
		return EXIT_USAGE;
	table.failed |= count < 0;
	if (!table.n_cells && !context->json)
		puts(_("Nothing is due for return."));
	return columns_print(&table) ? EXIT_SUCCESS : EXIT_USAGE;
}
