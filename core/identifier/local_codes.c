// SPDX-License-Identifier: MIT
#include "local_codes.h"

#include "core/common/text.h"

#define SPACES " \t"

const char local_codes_expected[] =
	"names and patterns in which # is any digit and a last * all the rest, such as patron:21234#########, item:3*";

struct rule {
	const char *name, *pattern;
	size_t name_len, pattern_len;
};

/* Takes a word of printable ASCII off *@text, and the spaces around it. */
static size_t take_word(const char **text, const char *ends, const char **word)
{
	size_t len = 0;

	*word = *text + strspn(*text, SPACES);
	while ((*word)[len] > ' ' && (*word)[len] <= '~' && !strchr(ends, (*word)[len]))
		len++;
	*text = *word + len + strspn(*word + len, SPACES);
	return len;
}

/* Takes a rule off *@rules, and the comma after it. False if there is none. */
static bool take_rule(const char **rules, struct rule *rule)
{
	rule->name_len = take_word(rules, ":,", &rule->name);
	if (!rule->name_len || **rules != ':')
		return false;
	++*rules;
	rule->pattern_len = take_word(rules, ",", &rule->pattern);
	if (!rule->pattern_len || (**rules && **rules != ','))
		return false;
	*rules += **rules == ',';
	return true;
}

bool local_codes_are_valid(const char *rules)
{
	struct rule rule;

	if (strlen(rules) >= LOCAL_CODES_SIZE)
		return false;
	while (take_rule(&rules, &rule))
		if (!*rules)
			return true;
	return false;
}

/* Some scanners send Code 39 between two stars, and a pattern for that means them as they stand. */
static bool ends_open(const struct rule *rule)
{
	return *rule->pattern != '*' && rule->pattern[rule->pattern_len - 1] == '*';
}

bool local_codes_have_odd_marks(const char *rules)
{
	struct rule rule;

	while (*rules && take_rule(&rules, &rule))
		if (strcspn(rule.pattern, "*?[^\\") < rule.pattern_len - ends_open(&rule) ||
		    memmem(rule.pattern, rule.pattern_len, "xx", 2) ||
		    memmem(rule.pattern, rule.pattern_len, "XX", 2))
			return true;
	return false;
}

bool local_codes_keep_all(const char *rules, const char *former)
{
	struct rule wanted, rule;

	while (*former && take_rule(&former, &wanted)) {
		bool is_kept = false;

		for (const char *rest = rules; *rest && !is_kept && take_rule(&rest, &rule);)
			is_kept = rule.pattern_len == wanted.pattern_len &&
				  memcmp(rule.pattern, wanted.pattern, rule.pattern_len) == 0;
		if (!is_kept)
			return false;
	}
	return true;
}

static bool rule_matches(const struct rule *rule, const char *text, size_t len)
{
	size_t fixed = rule->pattern_len - ends_open(rule);

	if (ends_open(rule) ? len < fixed : len != fixed)
		return false;
	for (size_t i = 0; i < fixed; i++)
		if (rule->pattern[i] == '#' ? !text_is_digit(text[i]) : rule->pattern[i] != text[i])
			return false;
	return true;
}

bool local_codes_match(const char *rules, const char *text, size_t len, char name[LOCAL_CODES_SIZE])
{
	struct rule rule;

	while (len && text[len - 1] == ' ')
		len--;
	for (; len && *text == ' '; len--)
		text++;
	while (*rules && take_rule(&rules, &rule)) {
		if (rule_matches(&rule, text, len)) {
			text_copy(name, rule.name, rule.name_len);
			return true;
		}
	}
	return false;
}
