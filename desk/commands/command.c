// SPDX-License-Identifier: MIT
#include "command.h"

#include "core/common/calendar.h"
#include "core/common/date_text.h"
#include "core/common/text.h"

#define COUNT_DIGITS 4
#define ADDON_DIGITS 5

static struct words trim(const char *text, const char *end)
{
	while (text < end && (*text == ' ' || *text == '\t'))
		text++;
	while (text < end && (end[-1] == ' ' || end[-1] == '\t'))
		end--;
	return (struct words){ text, end - text };
}

static struct words after(struct words words, size_t skip)
{
	return trim(words.text + skip, words.text + words.len);
}

static bool is_number(struct words words)
{
	return words.len && text_digits(words.text, words.len) == words.len;
}

static bool take_word(struct words *words, const char *word)
{
	size_t len = strlen(word);

	if (words->len < len || strncasecmp(words->text, word, len) != 0 ||
	    (words->len > len && words->text[len] != ' '))
		return false;
	*words = after(*words, len);
	return true;
}

static bool is_word(struct words words, const char *word)
{
	return take_word(&words, word) && !words.len;
}

/* Empty if there is only one word. */
static struct words last_word(struct words words)
{
	const char *space = memrchr(words.text, ' ', words.len);

	return after(words, space ? (size_t)(space - words.text) : words.len);
}

int command_take_day(struct words *code)
{
	struct words last = last_word(*code);
	char text[CALENDAR_TEXT_SIZE];
	int day;

	if (last.len != sizeof(text) - 1)
		return 0;
	text_copy(text, last.text, last.len);
	day = date_text_day(text);
	if (day)
		*code = trim(code->text, last.text);
	return day;
}

struct words command_take_supplier(struct words *code)
{
	const char *at = memchr(code->text, '@', code->len), *end = code->text + code->len;

	if (!at)
		return (struct words){ 0 };
	*code = trim(code->text, at);
	return trim(at + 1, end);
}

struct words command_take_first(struct words *words)
{
	const char *space = memchr(words->text, ' ', words->len);
	struct words first = { words->text, space ? (size_t)(space - words->text) : words->len };

	*words = after(*words, first.len);
	return first;
}

static struct desk_command counted(enum command_kind kind, struct words code, struct words number)
{
	struct desk_command command = { kind, code, number, .deliberate = true };

	if (is_number(number) && number.len <= COUNT_DIGITS)
		command.count = (int)text_number(number.text, number.len);
	if (!is_number(number) || number.len > COUNT_DIGITS ||
	    (!command.count && kind != COMMAND_SET))
		command.kind = COMMAND_BAD_COUNT;
	return command;
}

static struct desk_command parse_copies(struct words words, bool deliberate)
{
	const char *star = memchr(words.text, '*', words.len);
	struct desk_command plain = { COMMAND_ADD, words, .count = 1, .deliberate = deliberate };
	struct words before, behind;

	if (!star) {
		if (deliberate && is_number(last_word(words)))
			plain.last_word = last_word(words);
		return plain;
	}
	before = trim(words.text, star);
	behind = after(words, star + 1 - words.text);
	if (!before.len && behind.len && text_is_digit(behind.text[behind.len - 1]))
		return counted(COMMAND_LAST_QUANTITY, before, behind);
	if (is_number(behind) && behind.len < before.len)
		return counted(COMMAND_ADD, before, behind);
	if (before.len && text_is_digit(before.text[before.len - 1]))
		return counted(behind.len ? COMMAND_ADD : COMMAND_NEXT_QUANTITY, behind, before);
	return plain;
}

struct desk_command command_parse(const char *text, size_t len)
{
	static const struct {
		const char *word;
		enum command_kind kind;
	} single_words[] = {
		{ "list", COMMAND_LIST },	{ "-", COMMAND_UNDO_NEXT },
		{ "c", COMMAND_IS_COUNT },	{ "count", COMMAND_IS_COUNT },
		{ "a", COMMAND_IS_ADDON },	{ "addon", COMMAND_IS_ADDON },
		{ "add-on", COMMAND_IS_ADDON }, { "redo", COMMAND_REDO },
	}, first_words[] = {
		{ "undo", COMMAND_UNDO }, { "u", COMMAND_UNDO }, { "allow", COMMAND_ALLOW },
		{ "pick", COMMAND_PICK }, { "none", COMMAND_NONE }, { "as", COMMAND_AS },
{ "dismiss", COMMAND_DISMISS }, { "end", COMMAND_END }, { "expect", COMMAND_EXPECT },
	};
	struct words words = trim(text, text + len), none = { text, 0 };

	for (size_t i = 0; i < ARRAY_SIZE(single_words); i++)
		if (is_word(words, single_words[i].word))
			return (struct desk_command){ .kind = single_words[i].kind };
	for (size_t i = 0; i < ARRAY_SIZE(first_words); i++)
		if (take_word(&words, first_words[i].word))
			return (struct desk_command){ first_words[i].kind, words, .count = 1 };
	if (take_word(&words, "set"))
		return counted(COMMAND_SET, trim(words.text, last_word(words).text),
			       last_word(words));
	if (words.len > 1 && *words.text == '=' &&
	    text_digits(after(words, 1).text, after(words, 1).len))
		return counted(COMMAND_SET, none, after(words, 1));
	if (is_number(words) && words.len <= ADDON_DIGITS)
		return (struct desk_command){ COMMAND_NUMBER, none, words,
					      (int)text_number(words.text, words.len),
					      .deliberate = false };
	if (take_word(&words, "add"))
		return parse_copies(words, true);
	return parse_copies(words, false);
}
