// SPDX-License-Identifier: MIT
#include "cell.h"

#include "core/common/text.h"
#include "core/common/words.h"
#include "core/identifier/parse_typed.h"

#define CELL_SIZE 96
#define DIGITS "0123456789"

const char cell_price_ambiguous[] = N_("its mark may be for decimals or for thousands");

/* Whether @text is digits in thousands, with the one-byte @mark between them. */
static bool is_grouped(const char *text, size_t len, char mark)
{
	size_t at = text_digits(text, len);

	if (!at || at > 3 || at == len || *text == '0')
		return false;
	for (; at < len; at += 4)
		if (text[at] != mark || len - at < 4 || text_digits(text + at + 1, 3) != 3)
			return false;
	return true;
}

/* Copies only the digits. Returns the end. */
static char *keep_digits(char *to, const char *from, size_t len)
{
	for (size_t i = 0; i < len; i++)
		if (text_is_digit(from[i]))
			*to++ = from[i];
	*to = '\0';
	return to;
}

static bool is_scientific(const char *text)
{
	size_t len = strspn(text, DIGITS ".,");

	return len && (text[len] | 0x20) == 'e' && text[len + 1] &&
	       !text[len + 1 + strspn(text + len + 1, DIGITS "+")];
}

/* Undoes ="...", '..., a catalogue's [...] and (pbk.), and what a number format adds. */
static char *unwrap_code(char *text)
{
	size_t len, whole;

	text += strspn(text, " ='\"[");
	len = strcspn(text, "(\"]");
	while (len && strchr(" :;", text[len - 1]))
		len--;
	text[len] = '\0';
	whole = strspn(text, DIGITS ".,");
	for (size_t zeros = 1; zeros <= 2 && whole == len && len > zeros + 1; zeros++) {
		char *mark = text + len - zeros - 1;

		if (strchr(".,", *mark) && strspn(mark + 1, "0") == zeros) {
			*mark = '\0';
			len = mark - text;
		}
	}
	if (is_grouped(text, len, ',') || is_grouped(text, len, '.'))
		keep_digits(text, text, len);
	return text;
}

/*
 * A number has lost its leading zeros, so it may be of any longer form. The row is then found by
 * each code whose check digit fits: no other real code is likely to be among them.
 */
static void read_number(const char *text, unsigned int forms, struct possible_codes *possible)
{
	static const struct {
		unsigned int form;
		size_t len;
		size_t shortest;
		bool (*add)(struct possible_codes *possible, const struct spelling *spelling);
	} widths[] = {
		{ FORM_ISSN, 8, 5, possible_add_issn },
		{ FORM_GTIN, 8, 7, possible_add_symbol },
		{ FORM_ISBN10, 10, 8, possible_add_isbn10 },
		{ FORM_GTIN, 12, 10, possible_add_gtin },
	};
	size_t len = strlen(text);

	for (size_t i = 0; i < ARRAY_SIZE(widths); i++) {
		char padded[] = "000000000000";
		struct spelling spelling = { padded, widths[i].len, NULL, 0 };
		unsigned int form = widths[i].form;

		if (!(forms & form) || len > spelling.len ||
		    (len < widths[i].shortest && (forms != form || form == FORM_GTIN)))
			continue;
		/* Eight digits are an ISBN-10 only in a column of them. */
		if (form == FORM_ISBN10 && len == 8 && forms & FORM_ISSN)
			continue;
		for (size_t j = 0; j < len; j++)
			padded[spelling.len - len + j] = (char)text_fold(text[j]);
		if (!widths[i].add(possible, &spelling))
			possible_set_check_error(possible, &spelling, form);
	}
}

const char *cell_code(const char *text, size_t len, unsigned int forms,
		      struct possible_codes *possible)
{
	char copy[CELL_SIZE] = "", *code;
	size_t digits;

	text_copy(copy, text, len < sizeof(copy) ? len : sizeof(copy) - 1);
	code = unwrap_code(copy);
	if (is_scientific(code)) {
		possible_set_error(possible,
				   "a spreadsheet has rounded it, and its last digits are lost");
		return "format the column as text, and enter or import the codes again";
	}
	len = strlen(code);
	digits = text_digits(code, len);
	if (digits && len < 12 &&
	    (digits == len || (digits == len - 1 && (code[digits] | 0x20) == 'x')))
		read_number(code, forms, possible);
	/* No UPC that starts like this is a publication's: it is an EAN that lost a digit. */
	else if (digits == 12 && len == 12 && identifier_kind(code))
		possible_set_error(possible, "12 digits, where a code from 977 to 979 has 13");
	else if (digits == len && len >= 12 && len <= 14 &&
		 !possible_add_gtin(possible, &(struct spelling){ code, len, NULL, 0 }))
		possible_set_check_error(possible, &(struct spelling){ code, len, NULL, 0 },
					 FORM_GTIN);
	else if (!possible->count)
		parse_typed(possible, code, len, FORMS_ALL);
	if (!possible->count) {
		possible_set_error(possible, "it is no ISSN, ISBN, ISMN or GTIN");
		return "compare it with the printed code";
	}
	return NULL;
}

bool cell_addon(const char *text, char addon[ADDON_SIZE])
{
	char copy[CELL_SIZE];
	const char *digits;
	size_t len;

	text_copy(copy, text, strnlen(text, sizeof(copy) - 1));
	digits = unwrap_code(copy);
	digits += *digits == '+';
	len = strlen(digits);
	if (!len || len > 5 || text_digits(digits, len) != len)
		return false;
	text_copy(addon, "00000", len <= 2 ? 2 : 5);
	memcpy(addon + strlen(addon) - len, digits, len);
	return true;
}

const char cell_count_styles_expected[] = "decimal, if 1.000 is one, or thousands";

enum count_style cell_count_style(const char *word)
{
	if (strcmp(word, "decimal") == 0)
		return COUNTS_DECIMAL;
	return strcmp(word, "thousands") == 0 ? COUNTS_THOUSANDS : COUNTS_UNKNOWN;
}

static size_t sign_len(const char *text)
{
	return text_starts(text, "−") ? strlen("−") : *text == '-' || *text == '+';
}

char cell_unclear_mark(const char *text)
{
	size_t len, whole;

	text += sign_len(text);
	len = strspn(text, DIGITS ".,");
	whole = text_digits(text, len);
	if (len != whole + 4 || !is_grouped(text, len, text[whole]) ||
	    strspn(text + whole + 1, "0") != 3)
		return '\0';
	return text[whole];
}

static bool is_unit(const char *text)
{
	char key[WORDS_KEY_SIZE];

	return words_key(text, strlen(text), key) &&
	       words_find(key, "x|ks|kusů|kusy|kus|výt|pc|pcs|ea|each|copy|copies|шт|прим|"
			       "tờ|cuốn|bản|Stk|Stück|Ex|pz|copie|szt|egz");
}

/* The length of a number without its decimals, if those are all 0. */
static size_t whole_len(const char *text, size_t len, enum count_style style)
{
	size_t end = len;

	while (end && text[end - 1] == '0')
		end--;
	if (!end || !strchr(".,", text[end - 1]))
		return len;
	return style != COUNTS_DECIMAL && is_grouped(text, len, text[end - 1]) ? len : end - 1;
}

bool cell_count(const char *text, enum count_style style, int most, int *count)
{
	char digits[CELL_SIZE], mark;
	bool is_negative = sign_len(text) && *text != '+';
	size_t len, whole;

	if (!style && cell_unclear_mark(text))
		return false;
	text += sign_len(text);
	len = strspn(text, DIGITS "., '");
	if (text[len] && !is_unit(text + len))
		return false;
	while (len && text[len - 1] == ' ')
		len--;
	whole = whole_len(text, len, style);
	mark = text[text_digits(text, whole)];
	if (!whole || whole > sizeof(digits) - 2 ||
	    (text_digits(text, whole) < whole && !is_grouped(text, whole, mark)) ||
	    (style == COUNTS_DECIMAL && whole == len && mark && strchr(".,", mark)))
		return false;
	*digits = is_negative ? '-' : '+';
	keep_digits(digits + 1, text, whole);
	return text_integer(digits, -most, most, count);
}

bool cell_currency(const char *text, char currency[CURRENCY_SIZE])
{
	/* Only symbols that one currency has to itself. */
	static const char *const symbols[][2] = {
		{ "€", "EUR" },	  { "£", "GBP" }, { "Kč", "CZK" },  { "kč", "CZK" },
		{ "KČ", "CZK" },  { "₴", "UAH" }, { "грн", "UAH" }, { "грн.", "UAH" },
		{ "₫", "VND" },	  { "đ", "VND" }, { "zł", "PLN" },  { "円", "JPY" },
		{ "VNĐ", "VND" },
	};
	char word[TEXT_WORD_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(symbols); i++)
		if (strcmp(text, symbols[i][0]) == 0)
			text = symbols[i][1];
	if (!text_word(text, word) || strspn(word, "abcdefghijklmnopqrstuvwxyz") != 3 || word[3])
		return false;
	for (size_t i = 0; i < CURRENCY_SIZE; i++)
		currency[i] = (char)text_fold(word[i]);
	return true;
}

/* Takes what stands before or after the number. */
static bool take_symbol(const char *text, size_t len, char currency[CURRENCY_SIZE])
{
	char symbol[CELL_SIZE];

	/* "29,-" is a whole price in much of Europe. */
	if (len >= 2 && strchr(".,", text[0]) && text[1] == '-') {
		text += 2;
		len -= 2;
	}
	for (; len && *text == ' '; len--)
		text++;
	while (len && text[len - 1] == ' ')
		len--;
	text_copy(symbol, text, len);
	/* Many currencies share these two, so only the currency column can tell. */
	if (!len || strcmp(symbol, "$") == 0 || strcmp(symbol, "¥") == 0)
		return true;
	return !*currency && !strchr(symbol, '-') && cell_currency(symbol, currency);
}

/* @whole_units: the currency has no decimals, so one mark before three digits is for thousands. */
static const char *read_decimal(const char *text, size_t len, bool whole_units,
				char price[PRICE_SIZE])
{
	size_t whole = len, decimals = 0, first = text_digits(text, len);
	bool is_ambiguous = false;
	char *end;

	while (whole && text_is_digit(text[whole - 1]))
		whole--;
	if (whole && strchr(".,", text[whole - 1]) && !memchr(text, text[whole - 1], whole - 1) &&
	    !(whole_units && is_grouped(text, len, text[whole - 1]))) {
		decimals = len - whole--;
		is_ambiguous = first == whole && is_grouped(text, len, text[whole]);
	} else {
		whole = len;
	}
	if (len > PRICE_SIZE - 4 || (first < whole && (!strchr("., '", text[first]) ||
						       !is_grouped(text, whole, text[first]))))
		return N_("it is no number");
	for (; whole > 1 && *text == '0'; whole--)
		text++;
	end = whole ? keep_digits(price, text, whole) : stpcpy(price, "0");
	while (decimals > 2 && text[whole + decimals] == '0')
		decimals--;
	if (decimals)
		end = text_copy(stpcpy(end, "."), text + whole + 1, decimals);
	/* A spreadsheet saves 29.90 as 29.9. */
	if (decimals == 1)
		stpcpy(end, "0");
	return is_ambiguous ? cell_price_ambiguous : NULL;
}

/* British covers have "80p". */
static bool read_pence(const char *text, char price[PRICE_SIZE])
{
	size_t len = strspn(text, DIGITS);
	const char *rest = text + len + (text[len] == ' ');

	if (!len || len > 3 || (*rest | 0x20) != 'p' || rest[1])
		return false;
	memcpy(price, "0.00", sizeof("0.00"));
	text_put_number(price, 1, text_number(text, len) / 100);
	text_put_number(price + 2, 2, text_number(text, len));
	return true;
}

const char *cell_price(const char *text, const char *usual, char price[PRICE_SIZE],
		       char currency[CURRENCY_SIZE])
{
	size_t len = strlen(text), start = strcspn(text, DIGITS), end = len;

	*currency = '\0';
	if (read_pence(text, price)) {
		memcpy(currency, "GBP", CURRENCY_SIZE);
		return NULL;
	}
	if (start == len || len >= CELL_SIZE)
		return N_("it is no number");
	while (!text_is_digit(text[end - 1]))
		end--;
	if (start && strchr(".,", text[start - 1]))
		start--;
	if (!take_symbol(text, start, currency) || !take_symbol(text + end, len - end, currency))
		return N_("it is not just a number and a currency");
	usual = *currency ? currency : usual;
	return read_decimal(text + start, end - start,
			    !strcmp(usual, "VND") || !strcmp(usual, "JPY"), price);
}

bool cell_looks_like_a_code(const char *text)
{
	size_t digits = 0;

	for (; *text; text++)
		digits += text_is_digit(*text);
	return digits >= FULL_CODE_LEN - 1;
}
