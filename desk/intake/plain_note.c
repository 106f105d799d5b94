// SPDX-License-Identifier: MIT
#include "plain_note.h"

#include <csv.h>
#include <sys/param.h>

#include "core/common/calendar.h"
#include "core/common/event.h"
#include "core/common/money.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "core/deliveries/doubts.h"
#include "core/deliveries/ids.h"

#define ENDING "-%08x.csv"

void plain_note_describe(const struct delivery_note *note, const struct note_summary *known,
			 const char *name, struct pubscan_event *event)
{
	struct note_summary summary = known ? *known : note_summarise(note);

	event_put(event, "note", name);
	event_put(event, "supplier", summary.supplier);
	event_put(event, "kind", summary.rows ? note_kind_name(summary.kind) : NULL);
	if (summary.day)
		event_put_day(event, "date", summary.day);
	pubscan_event_add_integer(event, "rows", summary.rows);
	pubscan_event_add_integer(event, "copies", summary.copies);
	pubscan_event_add_integer(event, "in_doubt", summary.in_doubt);
	pubscan_event_add_integer(event, "rows_left_out", note->left_out.rows);
	pubscan_event_add_integer(event, "copies_left_out", note->left_out.copies);
	pubscan_event_add_integer(event, "faults",
				  (int64_t)(note->bad_rows + note->bad_cells) + (note->result < 0));
}

void plain_note_name(const struct note_summary *summary, uint64_t source, char name[NAME_MAX + 1])
{
	char key[WORDS_KEY_SIZE], day[CALENDAR_TEXT_SIZE] = "undated", *to = key;

	words_key(summary->supplier, strlen(summary->supplier), key);
	for (const char *from = key; *from; from++)
		if (!strchr("/%?", *from))
			*to++ = *from;
	*to = '\0';
	if (summary->day)
		calendar_format(summary->day, day);
	snprintf(name, NAME_MAX + 1, "%s-%s-%s" ENDING, day, *key ? key : "supplier",
		 note_kind_name(summary->kind), (unsigned int)(source >> 32));
}

bool plain_note_is_from(const char *name, uint64_t source)
{
	char ending[32];

	snprintf(ending, sizeof(ending), ENDING, (unsigned int)(source >> 32));
	return strcmp(strrchr(name, '-') ?: "", ending) == 0;
}

const char *plain_note_barcode(const struct delivery *row, char text[BARCODE_TEXT_SIZE])
{
	struct code code;
	int sum = 0;

	delivery_code(row, &code);
	if (!(row->key & DELIVERY_ISSN)) {
		snprintf(text, BARCODE_TEXT_SIZE, "%s%s%s", code.gtin, *code.addon ? "+" : "",
			 code.addon);
		return "";
	}
	for (int i = 0; i < 7; i++)
		sum += (8 - i) * (code.gtin[3 + i] - '0');
	snprintf(text, BARCODE_TEXT_SIZE, "%.4s-%.3s%c%c%s", code.gtin + 3, code.gtin + 7,
		 "0X987654321"[sum % 11], '\0', code.addon);
	return strchr(text, '\0') + 1;
}

const char *plain_note_net_price(const struct pubscan_deliveries *rows, const struct delivery *row,
				 char text[MONEY_SIZE])
{
	if (!row->price || row->discount == DELIVERY_NONE)
		return deliveries_text(rows, row->net_price) ?: "";
	return money_format(money_discount(deliveries_text(rows, row->price), row->discount), text);
}

static void put_text(FILE *out, const char *text)
{
	text = text ?: "";
	if (*text && strchr("=+-@'", *text)) {
		fputs("\"'", out);
		for (; *text; text++)
			fprintf(out, *text == '"' ? "%c\"" : "%c", *text);
		fputc('"', out);
	} else if (*text) {
		csv_fwrite(out, text, strlen(text));
	}
	fputc(',', out);
}

/* One more 0 shows that the point of 1.125 is not for thousands. */
static void put_price(FILE *out, const char *price)
{
	const char *point = price ? strchr(price, '.') : NULL;

	fprintf(out, "%s%s,", price ?: "", point && strlen(point) == 4 ? "0" : "");
}

static void put_day(FILE *out, int day, const char *otherwise)
{
	char text[CALENDAR_TEXT_SIZE];

	if (day)
		calendar_format(day, text);
	fprintf(out, "%s,", day ? text : otherwise);
}

static void put_row(FILE *out, const struct pubscan_deliveries *rows, const struct delivery *row)
{
	char barcode[BARCODE_TEXT_SIZE], percent[MONEY_SIZE], ids[2][ID_TEXT_SIZE];
	const char *addon = plain_note_barcode(row, barcode);
	struct money discount = { row->discount, MONEY_DISCOUNT_DECIMALS };

	fprintf(out, "%s,%s,", barcode, addon);
	put_text(out, deliveries_text(rows, row->supplier));
	put_text(out, deliveries_text(rows, row->article));
	put_text(out, deliveries_text(rows, row->title));
	put_text(out, deliveries_text(rows, row->issue));
	put_day(out, row->start, "");
	put_day(out, row->end, "");
	put_day(out, row->on_sale, "");
	/* A date that could not be read stays a fault, and still gives no credit. */
	put_day(out, row->recall, row->doubtful ? "?" : "");
	put_day(out, row->deadline, row->doubtful && row->recall ? "?" : "");
	if (row->copies != DELIVERY_NONE)
		fprintf(out, "%d", row->flags & ROW_TAKES_OFF ? -row->copies : row->copies);
	fputc(',', out);
	put_price(out, deliveries_text(rows, row->price));
	put_price(out, deliveries_text(rows, row->net_price));
	for (; discount.decimals && discount.units % 10 == 0; discount.decimals--)
		discount.units /= 10;
	if (row->discount != DELIVERY_NONE)
		fprintf(out, "%s%%", money_format(discount, percent));
	fprintf(out, ",%s,%s,", deliveries_text(rows, row->currency) ?: "",
		note_kind_name(row->flags & ROW_RECALLS ? NOTE_KIND_RECALL : NOTE_KIND_DELIVERY));
	doubts_write(out, row->doubts);
	fprintf(out, "," PLAIN_NOTE_FORMAT ",%s,%s", id_format(row->id, ids[0]),
		id_format(row->issue_id, ids[1]));
}

void plain_note_write(FILE *out, const void *data)
{
	const struct delivery_note *note = data;
	struct left_out left_out = note->left_out;

	fputs("barcode,addon,supplier,article,title,issue,issue_start,issue_end,on_sale,recall,"
	      "deadline,delivered,price,net_price,discount,currency,note_kind,note_doubt,"
	      "pubscan_note,note_line,note_issue",
	      out);
	fputs(left_out.rows ? ",note_rows_left_out,note_copies_left_out\n" : "\n", out);
	for (size_t i = 0; i < deliveries_count(note->rows); i++) {
		put_row(out, note->rows, deliveries_at(note->rows, i));
		if (!i && left_out.rows)
			fprintf(out, ",%d,%d", (int)MIN(left_out.rows, LEFT_OUT_MAX),
				(int)MIN(left_out.copies, LEFT_OUT_MAX));
		fputc('\n', out);
	}
}
