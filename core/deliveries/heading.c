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

enum note_kind heading_kind(const char *text)
{
	if (words_mention(text, "delivery note|delivery advice|supply note|invoice|packing list|"
				"dodací list|faktura|faktúra|накладна|phiếu giao hàng|Lieferschein|"
				"bolla di consegna|dowód dostawy"))
		return NOTE_KIND_DELIVERY;
	if (words_mention(text,
			  "recall|recalls|returns|remitenda|remitendy|remitendní|remitendný|"
			  "výzva|повернення|thu hồi|Remission|Remissionsaufruf|richiamo|resa|zwrot|"
			  "zwroty"))
		return words_mention(text, "delivery") ? NOTE_KIND_UNKNOWN : NOTE_KIND_RECALL;
	return words_mention(text, "delivery|deliveries|dodávka") ? NOTE_KIND_DELIVERY :
								    NOTE_KIND_UNKNOWN;
}

bool heading_corrects(const char *text)
{
	return words_mention(text, "corrected|correction|amended|revised|replaces|opravný|oprava|"
				   "виправлена|коригування|điều chỉnh|Korrektur|rettifica|korekta");
}

bool heading_credits(const char *text)
{
	return words_mention(text, "credit note|credit memo|dobropis|кредит-нота|ghi có|Gutschrift|"
				   "nota di credito|nota kredytowa");
}

bool heading_names_deadline(const char *text)
{
	return words_mention(text, "deadline|return by|returns by|last day|last date|vrátit do|"
				   "remitenda do|vrátiť do|повернути до|hạn trả|Frist|resa entro|"
				   "zwrot do");
}

/* As "Return by 19.12." does, but not "Return by post". */
static bool has_bad_deadline(const char *text)
{
	char words[256];

	for (const char *line = text, *at = text; *at; at++) {
		line = *at == '\n' ? at + 1 : line;
		if (!text_is_digit(*at) || !at[1] || !strchr("./-", at[1]) ||
		    !text_is_digit(at[2 + (at[2] == ' ')]))
			continue;
		snprintf(words, sizeof(words), "%.*s", (int)(at - line), line);
		if (heading_names_deadline(words))
			return true;
	}
	return false;
}

int heading_deadline(const char *text, unsigned int order)
{
	const char *whole = text;
	struct date_reading reading;
	char words[256];

	/* The words of a date are those since the last one. */
	for (const char *start = text; date_text_next(&text, &reading); start = text) {
		snprintf(words, sizeof(words), "%.*s", (int)(text - start), start);
		if (!heading_names_deadline(words))
			continue;
		if (reading.day_first != reading.month_first && !order)
			return HEADING_NEEDS_ORDER;
		return order == DATE_MONTH_FIRST ? reading.month_first : reading.day_first;
	}
	return has_bad_deadline(whole) ? HEADING_NO_DAY : 0;
}
