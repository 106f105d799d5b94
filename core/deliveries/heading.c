// SPDX-License-Identifier: MIT
#include "heading.h"

#include <stdio.h>
#include <string.h>

#include "core/common/date_text.h"
#include "core/common/text.h"
#include "core/common/words.h"

static const char *const kind_names[] = { "", "delivery", "recall" };

enum note_kind note_kind_parse(const char *word)
{
	for (size_t kind = NOTE_KIND_DELIVERY; kind < ARRAY_SIZE(kind_names); kind++)
		if (strcasecmp(word, kind_names[kind]) == 0)
			return kind;
	return NOTE_KIND_UNKNOWN;
}

const char *note_kind_name(enum note_kind kind)
{
	return kind_names[kind];
}

static const char delivery_words[] =
	"delivery|deliveries|supply note|invoice|packing list|top-up|dodací list|dodávka|faktura|"
	"faktúra|накладна|довезення|giao hàng|giao thêm|Lieferschein|Nachlieferung|"
	"bolla di consegna|dowód dostawy";
static const char recall_words[] =
	"recall|recalls|returns|return note|return list|remitenda|remitendy|remitendě|remitendní|"
	"remitendný|výzva|vratka|повернення|відкликання|thu hồi|trả hàng|trả báo|Remission|"
	"Remissionsaufruf|richiamo|resa|zwrot|zwroty";
static const char deadline_words[] =
	"deadline|return by|returned by|"
	"returns by|returns until|returns due|returns deadline|last day|"
	"last date|no later than|nejpozději|termín vrácení|uzávěrka remitendy|не пізніше|"
	"hạn chót|vrátit do|remitenda do|vrátiť do|повернути до|повернення до|термін повернення|"
	"hạn trả|hạn trả hàng|hạn trả báo|Frist|Remission bis|resa entro|zwrot do";
static const char correction_words[] =
	"corrected|correction|amended|revised|replaces|opravný|oprava|"
	"виправлена|коригування|điều chỉnh|Korrektur|rettifica|korekta";

/* Blanks the words such as "Returns by" in a @line. Returns whether it had one of a recall. */
static bool blank_deadlines(char *line)
{
	bool has_recall = false;

	for (char *at = line; *at; at += strcspn(at, " \t"), at += *at != '\0') {
		size_t len = words_span(at, deadline_words);
		char after = at[len];

		at[len] = '\0';
		has_recall |= words_mention(at, recall_words);
		memset(at, '.', len);
		at[len] = after;
	}
	return has_recall;
}

/* Of the line at *@text, which it moves on to the next. */
static unsigned int words_of_line(const char **text)
{
	size_t len = strcspn(*text, "\n");
	unsigned int words;
	char line[1024];

	snprintf(line, sizeof(line), "%.*s", (int)len, *text);
	*text += len + ((*text)[len] != '\0');
	words = blank_deadlines(line) ? WORDS_OF_DEADLINE : 0;
	words |= words_mention(line, delivery_words) ? WORDS_OF_DELIVERY : 0;
	return words | (words_mention(line, recall_words) ? WORDS_OF_RECALL : 0);
}

unsigned int heading_words(const char *text)
{
	unsigned int words = 0;

	while (*text)
		words |= words_of_line(&text);
	return words;
}

enum note_kind heading_kind(const char *text)
{
	while (*text) {
		unsigned int words = words_of_line(&text);

		if (words & WORDS_OF_BOTH)
			return words & WORDS_OF_RECALL ? NOTE_KIND_RECALL : NOTE_KIND_DELIVERY;
	}
	return NOTE_KIND_UNKNOWN;
}

bool heading_is_kind_word(const char *word)
{
	return words_mention(delivery_words, word) || words_mention(recall_words, word) ||
	       words_mention(deadline_words, word) || words_mention(correction_words, word);
}

bool heading_corrects(const char *text)
{
	return words_mention(text, correction_words);
}

bool heading_credits(const char *text)
{
	return words_mention(text, "credit note|credit memo|dobropis|кредит-нота|ghi có|Gutschrift|"
				   "nota di credito|nota kredytowa");
}

bool heading_names_deadline(const char *text)
{
	return words_mention(text, deadline_words);
}

bool heading_leads_to_deadline(const char *start, const char *end)
{
	char words[256];

	snprintf(words, sizeof(words), "%.*s", (int)(end - start), start);
	return heading_names_deadline(words);
}

/* As "19.12." and "19th of December" do. */
static bool starts_with_day(const char *text)
{
	if (text_is_digit(*text) && text[1] && strchr("./-", text[1]) &&
	    text_is_digit(text[2 + (text[2] == ' ')]))
		return true;
	for (size_t words = 0, len = 0; words < 3; words++) {
		char date[64];

		len += strspn(text + len, " ");
		len += strcspn(text + len, " \t\n");
		snprintf(date, sizeof(date), "%.*s 2000", (int)len, text);
		if (date_text_has_date(date))
			return true;
	}
	return false;
}

/* As "Return by 19.12." does, but not "Return by post". */
static bool has_bad_deadline(const char *text)
{
	for (const char *line = text, *at = text; *at; at++) {
		line = *at == '\n' ? at + 1 : line;
		if ((text_is_digit(*at) || *at == ' ') && heading_leads_to_deadline(line, at) &&
		    starts_with_day(at))
			return true;
	}
	return false;
}

int heading_deadline(const char *text, unsigned int order)
{
	const char *whole = text;
	struct date_reading reading;

	for (const char *start = text; date_text_next(&text, &reading); start = text)
		if (heading_leads_to_deadline(start, text))
			return date_text_in_order(reading, order) ?: HEADING_NEEDS_ORDER;
	return heading_names_deadline(whole) && has_bad_deadline(whole) ? HEADING_NO_DAY : 0;
}
