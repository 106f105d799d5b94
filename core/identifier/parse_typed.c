// SPDX-License-Identifier: MIT
#include "parse_typed.h"

#include "core/common/text.h"
#include "parse_digits.h"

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
	{ "ISSN", KIND_PERIODICAL, FORM_GTIN | FORM_ISSN,
	  "an ISSN has 8 characters, or 13 digits that start with 977" },
	{ "ISMN", KIND_MUSIC, FORM_GTIN, "an ISMN is M or 979-0, and 9 digits" },
	{ "GTIN", KIND_NONE, FORM_GTIN, "a GTIN has 8, 12, 13 or 14 digits" },
	{ "EAN", KIND_NONE, FORM_GTIN, "an EAN has 8 or 13 digits" },
	{ "UPC", KIND_NONE, FORM_GTIN, "a UPC has 8 or 12 digits" },
};

/**
 * struct code_text - the text, taken apart
 * @chars: digits and X, with 9790 for an M
 * @gaps: a bit for each of @chars that a space or a dash comes before
 * @plus: where in @chars the add-on starts, if a plus says so; else 0
 * @space: where the last space is; else 0
 * @hyphens: some gap is a dash
 * @old_ismn: it started with M
 * @garbled: a label and one word that starts as a code, but is none
 */
struct code_text {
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

static bool fold_text(const char *text, size_t len, char folded[FOLDED_SIZE])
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

static const char *take_label(const char *text, struct code_text *parts)
{
	const char *at = text + (text_starts(text, "URN:") ? 4 : 0);

	if (text_is_digit(*text))
		return text;
	/* The electronic and the print edition. */
	if ((*at == 'E' || *at == 'P') && text_starts(at + 1 + (at[1] == '-'), "IS"))
		at += 1 + (at[1] == '-');
	for (size_t i = 0; i < ARRAY_SIZE(labels); i++) {
		if (text_starts(at, labels[i].text)) {
			parts->label = &labels[i];
			at = skip_label_suffix(at + strlen(labels[i].text));
			return at + strspn(at, " :-#");
		}
	}
	return text;
}

/* False if the text has something that no code has. */
static bool take_chars(const char *text, struct code_text *parts)
{
	if (*text == 'M') {
		parts->old_ismn = true;
		parts->len = stpcpy(parts->chars, "9790") - parts->chars;
		text++;
	}
	for (; *text; text++) {
		if ((text_is_digit(*text) || *text == 'X') && parts->len < CHARS_MAX) {
			parts->chars[parts->len++] = *text;
			continue;
		}
		if (!parts->len || !text[1] || !strchr(" -+", *text) ||
		    (*text == '+' && parts->plus))
			return false;
		parts->gaps |= 1U << parts->len;
		if (*text == '+')
			parts->plus = parts->len;
		else if (*text == ' ')
			parts->space = parts->len;
		else
			parts->hyphens = true;
	}
	return parts->len > 0;
}

static bool take_apart(const char *text, size_t len, struct code_text *parts)
{
	char folded[FOLDED_SIZE] = "", *note;

	*parts = (struct code_text){ 0 };
	if (!fold_text(text, len, folded))
		return false;
	text = take_label(folded, parts);
	/* A catalogue's note, as in "ISBN 0-306-40615-2 (pbk.)". */
	note = parts->label ? strstr(folded, " (") : NULL;
	if (note && note > text && strchr(note, ')') && !strchr(note, ')')[1])
		*note = '\0';
	parts->garbled = parts->label && text_is_digit(*text) && !strchr(text, ' ');
	if (!take_chars(text, parts))
		return false;
	parts->garbled = false;
	return true;
}

/* Spells the first @len characters as the code. False if the rest is no add-on. */
static bool split_at(const struct code_text *parts, size_t len, struct spelling *spelling)
{
	if (len > parts->len || (parts->plus && parts->plus != len))
		return false;
	*spelling = (struct spelling){ parts->chars, len, parts->chars + len, parts->len - len };
	return !spelling->addon_len ||
	       pubscan_symbol_is_addon((const u8 *)spelling->addon, spelling->addon_len);
}

/* Where the code ends. */
static size_t code_len(const struct code_text *parts, unsigned int forms)
{
	bool publication = identifier_kind(parts->chars);
	size_t space = parts->space;
	struct spelling spelling;

	if (parts->plus)
		return parts->plus;
	if (publication && parts->len == 13)
		return 13;
	if ((space == 8 || space == 10 || space == 12 || space == 13) &&
	    split_at(parts, space, &spelling))
		return space;
	if (parts->len == 15 && !publication && forms & FORM_ISBN10 &&
	    (parts->label || parts->gaps & 1U << 10 || parts->chars[9] == 'X'))
		return 10;
	if (parts->len == 15 || parts->len == 18)
		return 13;
	return parts->len == 17 && !publication ? 12 : parts->len;
}

/* The forms that @spelling has the length for, and is grouped like. */
static unsigned int fitting_forms(const struct code_text *parts, const struct spelling *spelling)
{
	size_t len = spelling->len;
	unsigned int gaps = parts->gaps & ((1U << len) - 1);
	unsigned int gtin = spelling->code[len - 1] == 'X' ? 0 : FORM_GTIN;
	enum kind kind = parts->label ? parts->label->kind : KIND_NONE;

	if (text_digits(spelling->code, len - 1) != len - 1)
		return 0;
	if (parts->old_ismn && len != 13)
		return 0;
	if (len == 10)
		return FORM_ISBN10;
	if (len == 8 && (kind || !gaps || gaps == 1U << 4))
		return FORM_ISSN | (kind ? 0 : gtin);
	if (kind)
		return len == 13 && identifier_kind(spelling->code) == kind ? gtin : 0;
	/* Printed, a UPC-E is 0 123456 5. Other groups of eight digits are dates and the like. */
	if (len == 8)
		return parts->label || gaps == (1U << 1 | 1U << 7) ? gtin : 0;
	return len >= 12 && len <= 14 ? gtin : 0;
}

/* The one form that the text is plainly meant as, so that a wrong check digit is a mistake. */
static unsigned int plain_form(const struct code_text *parts, const struct spelling *spelling,
			       unsigned int forms)
{
	int groups = 1 + __builtin_popcount(parts->gaps & ((1U << spelling->len) - 1));
	bool meant = parts->label || parts->plus || spelling->code[spelling->len - 1] == 'X';

	if (forms & FORM_ISBN10)
		return meant || groups == 4 ? FORM_ISBN10 : 0;
	if (forms == FORM_ISSN || (forms & FORM_ISSN && groups == 2 && parts->hyphens))
		return FORM_ISSN;
	if (forms == FORM_GTIN &&
	    (parts->label || (spelling->len == 13 && identifier_kind(spelling->code))))
		return FORM_GTIN;
	return 0;
}

static void set_shape_error(struct possible_codes *possible, const struct code_text *parts)
{
	if (parts->plus && !pubscan_symbol_is_addon((const u8 *)parts->chars + parts->plus,
						    parts->len - parts->plus)) {
		if (parts->label || (parts->plus == 13 && identifier_kind(parts->chars)))
			possible_set_error(possible, "an add-on has 2 or 5 digits");
	} else if (parts->label) {
		possible_set_error(possible, "%s", parts->label->shape);
	} else if (!parts->old_ismn && identifier_kind(parts->chars) && parts->len >= 12 &&
		   parts->len < 20) {
		possible_set_error(
			possible,
			"%zu digits: a code from 977 to 979 has 13, and its add-on 2 or 5",
			parts->len);
	}
}

static void add_possible_codes(struct possible_codes *possible, const struct code_text *parts,
			       unsigned int forms)
{
	struct spelling spelling;
	unsigned int plain;

	if (!split_at(parts, code_len(parts, forms), &spelling))
		return;
	if (spelling.len == 14 && !parts->label && !parts->gaps && forms != FORM_GTIN) {
		parse_digits(possible, parts->chars, parts->len, false);
		return;
	}
	forms &= fitting_forms(parts, &spelling);
	plain = plain_form(parts, &spelling, forms);
	forms = plain ?: forms;
	if (forms & FORM_GTIN && !(spelling.len == 14 && spelling.addon_len))
		possible_add_symbol(possible, &spelling);
	if (forms & FORM_ISBN10)
		possible_add_isbn10(possible, &spelling);
	if (forms & FORM_ISSN)
		possible_add_issn(possible, &spelling);
	if (plain && !possible->count)
		possible_set_check_error(possible, &spelling, plain);
}

void parse_typed(struct possible_codes *possible, const char *text, size_t len, unsigned int forms)
{
	struct code_text parts;

	/* With a label and other words it is a sentence, or an address. */
	if (!take_apart(text, len, &parts)) {
		if (parts.garbled)
			possible_set_error(possible, "it has a character that no %s has",
					   parts.label->text);
		return;
	}
	add_possible_codes(possible, &parts, parts.label ? parts.label->forms : forms);
	if (!possible->count)
		set_shape_error(possible, &parts);
}

void parse_converted(struct possible_codes *possible, const char *text, size_t len,
		     unsigned int forms)
{
	struct spelling spelling;
	struct code_text parts;

	if (!take_apart(text, len, &parts) || parts.label || parts.old_ismn)
		return;
	/* Some modes send all 13 digits, and then nothing is lost. */
	if (forms & FORM_GTIN && identifier_kind(parts.chars) && split_at(&parts, 13, &spelling) &&
	    possible_add_gtin(possible, &spelling))
		return;
	if (forms & FORM_ISBN10 && parts.space != 8 && split_at(&parts, 10, &spelling))
		possible_add_isbn10(possible, &spelling);
	if (forms & FORM_ISSN && split_at(&parts, 8, &spelling))
		possible_add_issn(possible, &spelling);
}
