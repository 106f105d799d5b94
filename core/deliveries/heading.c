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
	if (words_mention(text, "recall|recalls|returns|remitenda|remitendy|remitendní|remitendný|"
				"повернення|thu hồi|Remission|Remissionsaufruf|richiamo|resa|zwrot|"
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

int heading_deadline(const char *text, unsigned int order)
{
	struct date_reading reading;
	char words[256];

	/* The words of a date are those since the last one. */
	for (const char *start = text; date_text_next(&text, &reading); start = text) {
		snprintf(words, sizeof(words), "%.*s", (int)(text - start), start);
		if (!heading_names_deadline(words))
			continue;
		if (reading.day_first != reading.month_first && !order)
			return -1;
		return order == DATE_MONTH_FIRST ? reading.month_first : reading.day_first;
	}
	return 0;
}
