// SPDX-License-Identifier: MIT
#include "template.h"

#include <inttypes.h>

#include "core/common/text.h"
#include "host/common/escape.h"
#include "host/event/field.h"

const char template_expected[] =
	"text with \\n for Enter, \\t for Tab, and places such as {code}, {issn|isbn|code} or "
	"{issue_start|likely_start|:%d.%m.%Y}";

/* Names, with a space between. The first are sure even where the digits' meaning is not. */
#define OF_THE_SCAN \
	"code raw raw_hex kind error local scanner seq cursor purpose time symbology lost"
#define DATES "issue_start issue_end likely_start off_sale on_sale deadline time"
#define OTHERS                                                                                    \
	"gtin addon isbn isbn10 ismn ismn10 issn isbn_group variant title publisher periodicity " \
	"profile issue_status advice issue issue_number issue_year likely_issue sale_status "     \
	"supplier price currency cover_price cover_currency restriction copy"
#define LISTS "candidates alternatives warnings extra"

/* The template with its escapes undone, and for each byte the character at which it was written. */
struct source {
	char text[TEMPLATE_MAX];
	int column[TEMPLATE_MAX];
	char *fault;
};

/* What stands in braces: @names with a | between them, and then a date's @form or NULL. */
struct place {
	const char *names, *names_end, *form, *end;
};

#define refuse(source, at, format, ...)                                             \
	(snprintf((source)->fault, TEMPLATE_FAULT_SIZE, "at character %d, " format, \
		  (source)->column[(at) - (source)->text], ##__VA_ARGS__),          \
	 false)

static bool unescape(const char *template, struct source *source)
{
	char *next = source->text;
	int column = 0;

	for (size_t len; *template; template += len, next++) {
		char piece[sizeof("\\xHH")];

		len = strnlen(template, *template != '\\' ? 1 : template[1] == 'x' ? 4 : 2);
		text_copy(piece, template, len);
		column += ((u8) * template & 0xc0) != 0x80;
		source->column[next - source->text] = column;
		column += (int)len - 1;
		if (next == source->text + TEMPLATE_MAX - 1)
			return refuse(source, next, "it is too long: keep it under %d bytes",
				      TEMPLATE_MAX);
		if (escape_decode(piece, (u8 *)next, 1) < 0)
			return refuse(source, next, "a \\ must be followed by n, t, r, \\ or xHH");
		if ((u8)*next < ' ' && (!*next || !strchr("\r\n\t", *next)))
			return refuse(source, next,
				      "no control key but Enter and Tab can be typed");
	}
	*next = '\0';
	return true;
}

/* Its @end is not a closing brace if it has none. */
static struct place find_place(const char *brace)
{
	struct place place = { brace + 1, .end = brace + 1 + strcspn(brace + 1, "{}") };
	const char *colon = memchr(place.names, ':', place.end - place.names);

	place.names_end = colon ?: place.end;
	place.form = colon ? colon + 1 : NULL;
	return place;
}

/* Copies the name at *@at, and moves on to the next. False after the last. */
static bool take_name(const struct place *place, const char **at, char name[TEMPLATE_MAX])
{
	size_t len;

	if (*at > place->names_end)
		return false;
	len = strcspn(*at, "|:}");
	text_copy(name, *at, len);
	*at += len + 1;
	return true;
}

static bool is_among(const char *name, const char *names)
{
	for (size_t len; *names; names += len + (names[len] == ' ')) {
		len = strcspn(names, " ");
		if (len == strlen(name) && text_starts(names, name))
			return true;
	}
	return false;
}

static bool check_names(struct source *source, const struct place *place)
{
	char name[TEMPLATE_MAX];

	for (const char *at = place->names, *next = at; take_name(place, &next, name); at = next) {
		if (!*name && (at == place->names || at < place->names_end))
			return refuse(source, at, "a field's name is missing");
		if (is_among(name, LISTS))
			return refuse(source, at, "%s is a list, which cannot be typed", name);
		if (*name && !is_among(name, OF_THE_SCAN " " DATES " " OTHERS))
			return refuse(source, at, "no field is called '%s'", name);
		if (*name && place->form && !is_among(name, DATES))
			return refuse(source, at, "%s is no date, so it takes no form", name);
	}
	return true;
}

static bool check_form(struct source *source, const struct place *place)
{
	const char *bar = memchr(place->form, '|', place->end - place->form);

	if (bar)
		return refuse(source, bar, "a date's form comes last, after each | and its name");
	if (!memchr(place->form, '%', place->end - place->form))
		return refuse(source, place->form, "a date's form needs %%d, %%m, %%y or %%Y");
	for (const char *at = place->form; at < place->end; at++)
		if (*at == '%' && !strchr("dmyY", at[1]))
			return refuse(source, at, "a date's form has only %%d, %%m, %%y and %%Y");
	return true;
}

bool template_check(const char *template, char fault[TEMPLATE_FAULT_SIZE])
{
	struct source source = { .fault = fault };

	snprintf(fault, TEMPLATE_FAULT_SIZE, "it is empty");
	if (!*template || !unescape(template, &source))
		return false;
	for (const char *brace = source.text; (brace = strchr(brace, '{')); brace++) {
		struct place place = find_place(brace);

		if (*place.end != '}')
			return refuse(&source, brace, "the { has no }");
		if (!check_names(&source, &place) || (place.form && !check_form(&source, &place)))
			return false;
	}
	return true;
}

static void put_text(FILE *out, const char *text, size_t len)
{
	for (const char *c = text; c < text + len; c++)
		fputc((u8)*c < ' ' || *c == 0x7f ? ' ' : *c, out);
}

/* How much of `raw` is the code. A scanner may put a space or an AIM id before the add-on. */
static size_t code_len(const struct pubscan_event *event)
{
	const char *raw = field_text(event, "raw"), *addon = field_text(event, "addon");
	size_t len = strlen(raw), whole = len;

	while (*addon && len && raw[len - 1] == ' ')
		len--;
	if (!*addon || len <= strlen(addon) || !text_starts(raw + len - strlen(addon), addon))
		return whole;
	/* GS1 keeps the prefix 2 for a shop's own numbers, so this is a long card. */
	if (*raw == '2' && text_digits(raw, len) == len && !field_find(event, "symbology") &&
	    field_equals(event, "kind", "product"))
		return whole;
	len -= strlen(addon);
	if (len > 3 && raw[len - 3] == ']')
		len -= 3;
	while (len && strchr(" +-", raw[len - 1]))
		len--;
	return len;
}

static void put_date(FILE *out, const struct place *place, const char *day)
{
	for (const char *c = place->form; c < place->end; c++) {
		if (*c != '%')
			fputc(*c, out);
		else if (*++c == 'Y')
			fprintf(out, "%.4s", day);
		else
			fprintf(out, "%.2s", day + (*c == 'y' ? 2 : *c == 'm' ? 5 : 8));
	}
}

static bool put_field(FILE *out, const struct place *place, const struct pubscan_event *event,
		      const char *name)
{
	const char *text = pubscan_event_string(event, name);

	if (strcmp(name, "code") == 0)
		put_text(out, field_text(event, "raw"), code_len(event));
	else if (!field_find(event, name))
		return false;
	else if (!text)
		fprintf(out, "%" PRId64, field_number(event, name));
	else if (place->form)
		put_date(out, place, text);
	else
		put_text(out, text, strlen(text));
	return true;
}

static bool is_certain(const struct pubscan_event *event)
{
	return !field_equals(event, "kind", "text") && !field_equals(event, "kind", "invalid") &&
	       !field_find(event, "alternatives");
}

/*
 * A scan that is no certain code has only the fields of the scan, and fits only a template that
 * types its {code}.
 */
static bool put_template(FILE *out, const char *text, const struct pubscan_event *event,
			 char unmet[TEMPLATE_MAX])
{
	bool certain = is_certain(event), fits = certain;

	for (; *text; text++) {
		char name[TEMPLATE_MAX];
		bool is_put = false;
		struct place place;

		if (*text != '{') {
			fputc(*text, out);
			continue;
		}
		place = find_place(text);
		for (const char *next = place.names; !is_put && take_name(&place, &next, name);) {
			is_put = !*name || ((certain || is_among(name, OF_THE_SCAN)) &&
					    put_field(out, &place, event, name));
			fits |= strcmp(name, "code") == 0;
		}
		if (!is_put) {
			if (!field_find(event, name))
				text_copy(unmet, text, place.end + 1 - text);
			return false;
		}
		text = place.end;
	}
	return fits;
}

char *template_expand(const char *template, const struct pubscan_event *event,
		      char unmet[TEMPLATE_MAX])
{
	struct source source = { .fault = (char[TEMPLATE_FAULT_SIZE]){ 0 } };
	const char *raw = field_text(event, "raw");
	char *result = NULL;
	size_t size, end;
	FILE *out = open_memstream(&result, &size);

	if (!out)
		return NULL;
	*unmet = '\0';
	unescape(template, &source);
	if (!put_template(out, source.text, event, unmet)) {
		rewind(out);
		put_text(out, raw, strlen(raw));
		for (end = strlen(source.text); end && (u8)source.text[end - 1] < ' ';)
			end--;
		fputs(source.text + end, out);
	}
	fputc('\0', out);
	if (fclose(out) != 0) {
		free(result);
		return NULL;
	}
	return result;
}
