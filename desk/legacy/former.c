// SPDX-License-Identifier: MIT
#include "former.h"

#include "core/common/date_text.h"
#include "desk/send.h"

/* The settings as they were on the day of closing. @accounts is of struct supplier_settings. */
static int read_settings(struct sql *sql, struct settings *settings, struct buffer *accounts)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *heading = NULL, *account = NULL;

	TRY(sql_query(sql, &heading, "SELECT shop, shop_address, reference FROM former_heading",
		      ""));
	TRY(sql_step(sql, heading));
	snprintf(settings->shop, SETTING_MAX, "%s", sql_text(heading, 0));
	snprintf(settings->shop_address, SETTING_MAX, "%s", sql_text(heading, 1));
	snprintf(settings->reference, SETTING_MAX, "%s", sql_text(heading, 2));
	TRY(sql_query(sql, &account, "SELECT supplier, account FROM former_accounts", ""));
	for (; TRY(sql_step(sql, account)); settings->n_suppliers++) {
		struct supplier_settings supplier = { 0 };

		snprintf(supplier.name, SETTING_MAX, "%s", sql_text(account, 0));
		snprintf(supplier.account, SETTING_MAX, "%s", sql_text(account, 1));
		if (buffer_append(accounts, &supplier, sizeof(supplier)) < 0)
			return sql_no_memory(sql);
	}
	settings->suppliers = (void *)accounts->bytes;
	return 0;
}

static int close_again(struct tally *tally)
{
	CLEANUP(sending_clear) struct sending sending = { .anyway = true, .closes = true };
	struct settings settings = { 0 };
	struct buffer accounts = { 0 };
	struct note_request request = { &settings, .day = date_text_day(tally->closed),
					.fixed = true };
	int r = read_settings(&tally->sql, &settings, &accounts) ?:
			send_within(tally, &request, &sending);

	free(accounts.bytes);
	return r;
}

int former_open(struct tally **tally, const char *path, enum tally_side side)
{
	TRY(tally_open(tally, path, TALLY_READ, side));
	if (!(*tally)->is_former || side)
		return 0;
	TRY(sql_begin(&(*tally)->sql, true));
	return sql_end(&(*tally)->sql, close_again(*tally));
}
