// SPDX-License-Identifier: MIT
#include "statuses.h"

#include <stdio.h>

#include "core/common/text.h"
#include "core/common/words.h"

const char statuses_expected[] =
	"sale, cancelled or refund, a colon and the file's word, as in cancelled:X, sale:Open";

static const struct {
	const char *name, *words, *flags;
} meanings[] = {
	[STATUS_UNKNOWN] = { "", "", "" },
	[STATUS_SALE] = { "sale",
			  "sale|sales|sold|closed|completed|complete|paid|payment|finished|done|"
			  "posted|OK|success|successful|settled|confirmed|fulfilled|unfulfilled|"
			  "shipped|delivered|processing|normal|valid|active|prodej|zaplaceno|"
			  "uhrazeno|uzavřeno|uzavřená|dokončeno|vyřízeno|predaj|продаж|оплачено|"
			  "закрито|проведено|виконано|завершено|hoàn thành|đã thanh toán|bán hàng|"
			  "đã giao|Verkauf|bezahlt|abgeschlossen|vendita|pagato|sprzedaż|opłacone",
			  "0|no|n|false|ne|nie|ні|không|nein" },
	[STATUS_CANCELLED] = { "cancelled",
			       "cancelled|canceled|cancel|void|voided|deleted|refunded|failed|"
			       "storno|stornováno|stornovaná|zrušeno|zrušená|скасовано|скасований|"
			       "анульовано|анульований|відмінено|"
			       "đã hủy|hủy|storniert|annullato|anulowano|"
			       "anulowany",
			       "1|yes|y|true|x|ano|так|có|ja|sì|tak" },
	[STATUS_REFUND] = { "refund",
			    "refund|return|vratka|vrácení|vrácení zboží|повернення|trả hàng|"
			    "Retoure|Rückgabe|reso|zwrot",
			    "" },
};

struct entry {
	enum status_meaning meaning;
	char value[WORDS_KEY_SIZE];
};

const char *status_meaning_name(enum status_meaning meaning)
{
	return meanings[meaning].name;
}

/* With no accent, "hủy" is a common name. */
static bool may_be_name(const char *value)
{
	return strcasestr(value, "huy") && words_mention(value, "huy") &&
	       !words_same(value, "da huy");
}

bool status_is_mentioned(const char *value)
{
	return !may_be_name(value) && (words_mention(value, meanings[STATUS_CANCELLED].words) ||
				       words_mention(value, meanings[STATUS_REFUND].words));
}

enum status_meaning status_by_words(const char *value, bool is_flag)
{
	char key[WORDS_KEY_SIZE];

	if (!words_key(value, strlen(value), key))
		return *key || (*value && strcmp(value, "-") != 0) ? STATUS_UNKNOWN : STATUS_SALE;
	if (may_be_name(value))
		return STATUS_UNKNOWN;
	for (size_t i = STATUS_SALE; i < ARRAY_SIZE(meanings); i++)
		if (words_find(key, meanings[i].words) ||
		    (is_flag && words_find(key, meanings[i].flags)))
			return i;
	return STATUS_UNKNOWN;
}

/* Takes the next @entry off *@text. False at the end, and at a wrong one, which is left there. */
static bool next_entry(const char **text, struct entry *entry)
{
	const char *start = *text + strspn(*text, " "), *value = NULL;
	size_t len;

	for (size_t i = STATUS_SALE; i < ARRAY_SIZE(meanings) && !value; i++) {
		len = strlen(meanings[i].name);
		entry->meaning = i;
		if (strncasecmp(start, meanings[i].name, len) == 0 && start[len] == ':')
			value = start + len + 1 + strspn(start + len + 1, " ");
	}
	len = value ? strcspn(value, ",") : 0;
	if (!len || len >= sizeof(entry->value))
		return false;
	*text = value + len + (value[len] == ',');
	while (value[len - 1] == ' ')
		len--;
	text_copy(entry->value, value, len);
	return true;
}

enum status_meaning status_as_told(const char *statuses, const char *value)
{
	/* Signs such as * and ? have no letters to be told apart by. */
	bool has_letters = !words_same(value, "");
	struct entry entry;

	for (const char *rest = statuses ?: ""; next_entry(&rest, &entry);)
		if (has_letters ? words_same(entry.value, value) : strcmp(entry.value, value) == 0)
			return entry.meaning;
	return STATUS_UNKNOWN;
}

bool statuses_are_valid(const char *statuses)
{
	struct entry entry;
	bool any = false;

	while (next_entry(&statuses, &entry))
		any = true;
	return any && !*statuses;
}

void statuses_merge(char *all, size_t size, const char *more)
{
	struct entry entry;

	while (next_entry(&more, &entry)) {
		size_t len = strlen(all);

		if (!status_as_told(all, entry.value) &&
		    (size_t)snprintf(all + len, size - len, "%s%s:%s", len ? ", " : "",
				     meanings[entry.meaning].name, entry.value) >= size - len)
			all[len] = '\0';
	}
}
