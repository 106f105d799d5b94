// SPDX-License-Identifier: MIT
#include "note_columns.h"

#include "client/language/language.h"

const struct sheet_column claim_columns[] = {
	{ .name = "supplier" },
	{ "title", CELL_TITLE, N_("Title") },
	{ "issue", CELL_ISSUE, N_("Issue") },
	{ .name = "issue_start" },
	{ .name = "article" },
	{ "barcode", CELL_BARCODE, N_("Barcode") },
	{ "delivered", CELL_NUMBER, N_("Invoiced") },
	{ "arrived", CELL_NUMBER, N_("Arrived") },
	{ "short", CELL_COUNT, N_("Short") },
	{ "extra", .kind = CELL_COUNT },
	{ "claimed_earlier", .kind = CELL_COUNT },
	{ "price", .kind = CELL_AMOUNT },
	{ "net_price", .kind = CELL_AMOUNT },
	{ "claim", CELL_MONEY, NC_("a sum of money", "Claim") },
	{ .name = "currency" },
	{ "status", CELL_STATUS, N_("Finding") },
	{ .name = "on_sale" },
	{ .name = "doubt" },
	{ .name = "shop" },
	{ .name = "account" },
	{ .name = "date" },
	{ .name = "reference" },
	{ "note", .kind = CELL_NUMBER },
	{ .name = "top_up" },
	{ 0 },
};

/* A code has its label in front, which makes it text, and which `pubscan decode` reads back. */
const struct sheet_column returns_csv_columns[] = {
	{ .name = "title" },
	{ .name = "code" },
	{ "barcode", .kind = CELL_BARCODE },
	{ .name = "issue" },
	{ .name = "issue_start" },
	{ .name = "status" },
	{ "copies", .kind = CELL_NUMBER },
	{ "price", .kind = CELL_AMOUNT },
	{ "value", .kind = CELL_AMOUNT },
	{ .name = "currency" },
	{ .name = "supplier" },
	{ "delivered", .kind = CELL_NUMBER },
	{ "returned_earlier", .kind = CELL_NUMBER },
	{ "sold", .kind = CELL_NUMBER },
	{ "net_price", .kind = CELL_AMOUNT },
	{ "credit", .kind = CELL_AMOUNT },
	{ .name = "deadline" },
	{ .name = "shop" },
	{ .name = "account" },
	{ .name = "date" },
	{ .name = "reference" },
	{ "note", .kind = CELL_NUMBER },
	{ .name = "on_sale" },
	{ "agreed", .kind = CELL_NUMBER },
	{ .name = "doubt" },
	{ .name = "article" },
	{ 0 },
};

#define COLUMNS(...)                                                                              \
	(const struct sheet_column[])                                                             \
	{                                                                                         \
		{ "article", CELL_ARTICLE, N_("Article") }, { "title", CELL_TITLE, N_("Title") }, \
			{ "issue", CELL_ISSUE, N_("Issue") },                                     \
			{ "barcode", CELL_BARCODE, N_("Barcode") }, __VA_ARGS__,                  \
		{                                                                                 \
			0                                                                         \
		}                                                                                 \
	}

const struct sheet_table returns_tables[NOTE_PARTS] = {
	[NOTE_DUE] = { COLUMNS({ "delivered", CELL_NUMBER, N_("Delivered") },
			       { "copies", CELL_NUMBER, N_("Returned") },
			       { "sold", CELL_SOLD, N_("Sold") },
			       { "net_price", CELL_NET_PRICE, N_("Net price") },
			       { "credit", CELL_MONEY, N_("Credit") }),
		       .caption = N_("Returned for credit") },
	[NOTE_APART] = { COLUMNS({ "copies", CELL_NUMBER, N_("Copies") },
				 { "status", CELL_REASON, N_("Reason") }),
			 .caption = N_("Set aside, with no credit") },
	[NOTE_NOT_SCANNED] = { COLUMNS({ "delivered", CELL_NUMBER, N_("Delivered") },
				       { "deadline", CELL_DAY, N_("Deadline") }),
			       .caption = N_("Recalled, and nothing scanned") },
};
