// SPDX-License-Identifier: MIT
/* Codes as people write them: with a label, hyphens and spaces, or in an older, shorter form. */
#include "reading.h"
#include "text.h"

#define FOLDED_SIZE 64
#define CHARS_MAX 24

static const struct label {
	const char *text;
	enum kind kind;
	unsigned int forms;
	const char *shape;
} labels[] = {
	{ "ISBN", KIND_BOOK, FORM_GTIN | FORM_ISBN10,
	  "an ISBN has 10 characters, or 13 digits from 978 or 979-1 on" },
	{ "ISSN", KIND_SERIAL, FORM_GTIN | FORM_ISSN,
	  "an ISSN has 8 characters, or 13 digits that start with 977" },
	{ "ISMN", KIND_MUSIC, FORM_GTIN, "an ISMN is M or 979-0, and 9 digits" },
	{ "GTIN", KIND_NONE, FORM_GTIN, "a GTIN has 8, 12, 13 or 14 digits" },
	{ "EAN", KIND_NONE, FORM_GTIN, "an EAN has 8 or 13 digits" },
	{ "UPC", KIND_NONE, FORM_GTIN, "a UPC has 8 or 12 digits" },
};

/**
 * struct typed - the text, taken apart
 * @chars: digits and X, with 9790 for an M
 * @gaps: a bit for each of @chars that a space or a dash comes before
 * @plus: where in @chars the add-on starts, if a plus says so; else 0
 * @space: where the last space is; else 0
 * @hyphens: some gap is a dash
 * @old_ismn: it started with M
 * @garbled: a label and one word that starts as a code, but is none
 */
struct typed {
	const struct label *label;
	char chars[CHARS_MAX + 1];
	size_t len;
	unsigned int gaps;
	size_t plus;
	size_t space;
	bool hyphens;
	bool old_ismn;
	bool garbled;
};

static bool fold(const char *text, size_t len, char folded[FOLDED_SIZE])
{
	size_t n = 0;

	for (const char *end = text + len; text < end;) {
		uint32_t c = (u8)*text;

		if (text_is_digit(c) || c == '-')
			text++;
		else
			c = text_fold(text_next(&text, end));
		if ((c >= 0x80 && text_is_invisible(c)) ||
		    (c == ' ' && (!n || folded[n - 1] == ' ')))
			continue;
		if (!c || c >= 0x80 || n == FOLDED_SIZE - 1)
			return false;
		folded[n++] = (char)c;
	}
	folded[n - (n && folded[n - 1] == ' ')] = '\0';
	return true;
}

/* The "-13" of "ISBN-13: ...". In "ISBN 10-..." and "ISSN-1312-3456" the digits are the code's. */
static const char *skip_label_suffix(const char *text)
{
	static const char *const suffixes[] = { "10", "13", "14", "12", "8", "A", "E", "L" };
	const char *at = text + (*text == '-' || *text == ' ');

	for (size_t i = 0; i < ARRAY_SIZE(suffixes); i++) {
		const char *after = at + strlen(suffixes[i]);

		if (text_starts(at, suffixes[i]) &&
		    (*after == ':' || text_starts(after, " :") ||
		     (*after == ' ' && (*text != ' ' || text_starts(after, " 97")))))
			return after;
	}
	return text;
}

static const char *take_label(const char *text, struct typed *typed)
{
	const char *at = text + (text_starts(text, "URN:") ? 4 : 0);

	if (text_is_digit(*text))
		return text;
	/* The electronic and the print edition. */
	if ((*at == 'E' || *at == 'P') && text_starts(at + 1 + (at[1] == '-'), "IS"))
		at += 1 + (at[1] == '-');
	for (size_t i = 0; i < ARRAY_SIZE(labels); i++) {
		if (text_starts(at, labels[i].text)) {
			typed->label = &labels[i];
			at = skip_label_suffix(at + strlen(labels[i].text));
			return at + strspn(at, " :-#");
		}
	}
	return text;
}

/* False if the text has something that no code has. */
static bool take_chars(const char *text, struct typed *typed)
{
	if (*text == 'M') {
		typed->old_ismn = true;
		typed->len = stpcpy(typed->chars, "9790") - typed->chars;
		text++;
	}
	for (; *text; text++) {
		if ((text_is_digit(*text) || *text == 'X') && typed->len < CHARS_MAX) {
			typed->chars[typed->len++] = *text;
			continue;
		}
		if (!typed->len || !text[1] || !strchr(" -+", *text) ||
		    (*text == '+' && typed->plus))
			return false;
		typed->gaps |= 1U << typed->len;
		if (*text == '+')
			typed->plus = typed->len;
		else if (*text == ' ')
			typed->space = typed->len;
		else
			typed->hyphens = true;
	}
	return typed->len > 0;
}

static bool take_apart(const char *text, size_t len, struct typed *typed)
{
	char folded[FOLDED_SIZE] = "", *note;

	*typed = (struct typed){ 0 };
	if (!fold(text, len, folded))
		return false;
	text = take_label(folded, typed);
	/* A catalogue's note, as in "ISBN 0-306-40615-2 (pbk.)". */
	note = typed->label ? strstr(folded, " (") : NULL;
	if (note && note > text && strchr(note, ')') && !strchr(note, ')')[1])
		*note = '\0';
	typed->garbled = typed->label && text_is_digit(*text) && !strchr(text, ' ');
	if (!take_chars(text, typed))
		return false;
	typed->garbled = false;
	return true;
}

/* Spells the first @len characters as the code. False if the rest is no add-on. */
static bool cut(const struct typed *typed, size_t len, struct spelling *spelling)
{
	if (len > typed->len || (typed->plus && typed->plus != len))
		return false;
	*spelling = (struct spelling){ typed->chars, len, typed->chars + len, typed->len - len };
	return !spelling->addon_len ||
	       pubscan_symbol_is_addon((const u8 *)spelling->addon, spelling->addon_len);
}

/* Where the code ends. */
static size_t code_len(const struct typed *typed, unsigned int forms)
{
	bool publication = identifier_kind(typed->chars);
	size_t space = typed->space;
	struct spelling spelling;

	if (typed->plus)
		return typed->plus;
	if (publication && typed->len == 13)
		return 13;
	if ((space == 8 || space == 10 || space == 12 || space == 13) &&
	    cut(typed, space, &spelling))
		return space;
	if (typed->len == 15 && !publication && forms & FORM_ISBN10 &&
	    (typed->label || typed->gaps & 1U << 10 || typed->chars[9] == 'X'))
		return 10;
	if (typed->len == 15 || typed->len == 18)
		return 13;
	return typed->len == 17 && !publication ? 12 : typed->len;
}

/* The forms that @spelling has the length for, and is grouped like. */
static unsigned int fitting_forms(const struct typed *typed, const struct spelling *spelling)
{
	size_t len = spelling->len;
	unsigned int gaps = typed->gaps & ((1U << len) - 1);
	unsigned int gtin = spelling->code[len - 1] == 'X' ? 0 : FORM_GTIN;
	enum kind kind = typed->label ? typed->label->kind : KIND_NONE;

	if (text_digits(spelling->code, len - 1) != len - 1)
		return 0;
	if (typed->old_ismn && len != 13)
		return 0;
	if (len == 10)
		return FORM_ISBN10;
	if (len == 8 && (kind || !gaps || gaps == 1U << 4))
		return FORM_ISSN | (kind ? 0 : gtin);
	if (kind)
		return len == 13 && identifier_kind(spelling->code) == kind ? gtin : 0;
	/* Printed, a UPC-E is 0 123456 5. Other groups of eight digits are dates and the like. */
	if (len == 8)
		return typed->label || gaps == (1U << 1 | 1U << 7) ? gtin : 0;
	return len >= 12 && len <= 14 ? gtin : 0;
}

/* The one form that the text is plainly meant as, so that a wrong check digit is a mistake. */
static unsigned int plain_form(const struct typed *typed, const struct spelling *spelling,
			       unsigned int forms)
{
	int groups = 1 + __builtin_popcount(typed->gaps & ((1U << spelling->len) - 1));
	bool meant = typed->label || typed->plus || spelling->code[spelling->len - 1] == 'X';

	if (forms & FORM_ISBN10)
		return meant || groups == 4 ? FORM_ISBN10 : 0;
	if (forms == FORM_ISSN || (forms & FORM_ISSN && groups == 2 && typed->hyphens))
		return FORM_ISSN;
	if (forms == FORM_GTIN &&
	    (typed->label || (spelling->len == 13 && identifier_kind(spelling->code))))
		return FORM_GTIN;
	return 0;
}

static void blame_shape(struct readings *readings, const struct typed *typed)
{
	if (typed->plus && !pubscan_symbol_is_addon((const u8 *)typed->chars + typed->plus,
						    typed->len - typed->plus)) {
		if (typed->label || (typed->plus == 13 && identifier_kind(typed->chars)))
			reading_blame(readings, "an add-on has 2 or 5 digits");
	} else if (typed->label) {
		reading_blame(readings, "%s", typed->label->shape);
	} else if (!typed->old_ismn && identifier_kind(typed->chars) && typed->len >= 12 &&
		   typed->len < 20) {
		reading_blame(readings,
			      "%zu digits: a code from 977 to 979 has 13, and its add-on 2 or 5",
			      typed->len);
	}
}

static void read_typed(struct readings *readings, const struct typed *typed, unsigned int forms)
{
	struct spelling spelling;
	unsigned int plain;

	if (!cut(typed, code_len(typed, forms), &spelling))
		return;
	if (spelling.len == 14 && !typed->label && !typed->gaps && forms != FORM_GTIN) {
		scan_read_data(readings, typed->chars, typed->len, false);
		return;
	}
	forms &= fitting_forms(typed, &spelling);
	plain = plain_form(typed, &spelling, forms);
	forms = plain ?: forms;
	if (forms & FORM_GTIN && !(spelling.len == 14 && spelling.addon_len))
		reading_add_symbol(readings, &spelling);
	if (forms & FORM_ISBN10)
		reading_add_isbn10(readings, &spelling);
	if (forms & FORM_ISSN)
		reading_add_issn(readings, &spelling);
	if (plain && !readings->count)
		reading_blame_check(readings, &spelling, plain);
}

void typed_read(struct readings *readings, const char *text, size_t len, unsigned int forms)
{
	struct typed typed;

	/* With a label and other words it is a sentence, or an address. */
	if (!take_apart(text, len, &typed)) {
		if (typed.garbled)
			reading_blame(readings, "it has a character that no %s has",
				      typed.label->text);
		return;
	}
	read_typed(readings, &typed, typed.label ? typed.label->forms : forms);
	if (!readings->count)
		blame_shape(readings, &typed);
}

void typed_read_converted(struct readings *readings, const char *text, size_t len,
			  unsigned int forms)
{
	struct spelling spelling;
	struct typed typed;

	if (!take_apart(text, len, &typed) || typed.label || typed.old_ismn)
		return;
	/* Some modes send all 13 digits, and then nothing is lost. */
	if (forms & FORM_GTIN && identifier_kind(typed.chars) && cut(&typed, 13, &spelling) &&
	    reading_add_gtin(readings, &spelling))
		return;
	if (forms & FORM_ISBN10 && typed.space != 8 && cut(&typed, 10, &spelling))
		reading_add_isbn10(readings, &spelling);
	if (forms & FORM_ISSN && cut(&typed, 8, &spelling))
		reading_add_issn(readings, &spelling);
}
