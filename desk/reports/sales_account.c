// SPDX-License-Identifier: MIT
#include "sales_account.h"

#include "client/language/language.h"
#include "core/common/event.h"

#define TEXT_SIZE 1024

static void add_account(const struct takings *takings, struct pubscan_event *event)
{
	const struct roll_rows *rows = &takings->roll.rows;
	const struct {
		const char *reason;
		size_t rows;
	} others[] = {
		{ _("other goods"), rows->other_goods },
		{ _("cancelled"), rows->cancelled },
		{ _("issues that are on no delivery note"), takings->no_note_rows },
		{ _("cannot be read"), rows->unreadable },
	};
	size_t used = rows->all;
	char text[TEXT_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		used -= others[i].rows;
	snprintf(text, sizeof(text), _("Rows used: %zu of %zu"), used, rows->all);
	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		if (others[i].rows)
			snprintf(text + strlen(text), sizeof(text) - strlen(text), " · %s: %zu",
				 others[i].reason, others[i].rows);
	event_put(event, "account", text);
}

static void add_statuses(const struct takings *takings, struct pubscan_event *event)
{
	static const char *const fates[] = {
		[STATUS_UNKNOWN] = N_("not known"),
		[STATUS_SALE] = N_("a sale"),
		[STATUS_CANCELLED] = N_("cancelled"),
		[STATUS_REFUND] = N_("a refund"),
	};
	const struct spare_columns *spare = &takings->roll.spare;

	pubscan_event_open(event, "statuses", PUBSCAN_LIST);
	for (const struct status *each = spare->statuses;
	     each < spare->statuses + spare->n_statuses; each++) {
		const char *column = takings->table->header.names[each->at - 1];
		char text[TEXT_SIZE];

		snprintf(text, sizeof(text), _("%.80s '%s': %s, rows: %zu"), column, each->value,
			 _(fates[each->meaning]), each->rows);
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		event_put(event, "column", column);
		event_put(event, "value", each->value);
		event_put(event, "meaning", status_meaning_name(each->meaning));
		event_put(event, "text", text);
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
}

static void add_warnings(const struct takings *takings, struct pubscan_event *event)
{
	const struct spare_columns *spare = &takings->roll.spare;
	char text[TEXT_SIZE];

	pubscan_event_open(event, "warnings", PUBSCAN_LIST);
	if (takings_are_foreign(takings))
		pubscan_event_add_string(event, NULL,
					 _("No row names a title that was delivered."));
	if (takings->roll.rows.unreadable)
		pubscan_event_add_string(event, NULL,
					 _("A sale that cannot be read shows as a missing copy."));
	if (spare_columns_unknown(spare))
		pubscan_event_add_string(event, NULL,
					 _("Rows whose status is not known were taken as sales."));
	if (spare->count_at) {
		snprintf(
			text, sizeof(text),
			_("Each row was taken as one copy, but the column '%.80s' may have the copies."),
			takings->table->header.names[spare->count_at - 1]);
		pubscan_event_add_string(event, NULL, text);
	}
	pubscan_event_close(event);
}

void sales_account_add(const struct takings *takings, struct pubscan_event *event)
{
	if (takings->first_day) {
		event_put_day(event, "sales_from", takings->first_day);
		event_put_day(event, "sales_to", takings->last_day);
	}
	add_account(takings, event);
	add_statuses(takings, event);
	add_warnings(takings, event);
}
