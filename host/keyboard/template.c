// SPDX-License-Identifier: MIT
#include "template.h"

#include <inttypes.h>
#include <string.h>

#include "host/common/escape.h"

#define FIELDS                                                                          \
	"{raw} {gtin} {addon} {isbn} {isbn10} {ismn} {issn} {variant} {title} {issue} " \
	"{issue_start} {issue_end} {issue_number} {off_sale} {sale_status} {price} {currency}"

const char template_expected[] =
	"text of under 200 bytes with \\n for Enter, \\t for Tab, and any of " FIELDS;
_Static_assert(TEMPLATE_MAX == 200, "template_expected gives the limit");

/* The length of the {field} at @text, or 0 if it is none. */
static size_t place_len(const char *text)
{
	size_t len = strcspn(text, "} ") + 1;

	return text[len - 1] == '}' && memmem(FIELDS, sizeof(FIELDS), text, len) ? len : 0;
}

static bool unescape(const char *template, char text[TEMPLATE_MAX])
{
	ssize_t len = escape_decode(template, (u8 *)text, TEMPLATE_MAX - 1);

	text[len < 0 ? 0 : len] = '\0';
	return len > 0 && strlen(text) == (size_t)len;
}

bool template_is_valid(const char *template)
{
	char text[TEMPLATE_MAX];

	if (!unescape(template, text))
		return false;
	for (const char *c = text; *c; c++)
		if (*c == '{' ? !place_len(c) : (u8)*c < ' ' && !strchr("\r\n\t", *c))
			return false;
	return true;
}

bool template_find_unmet(const char *template, const struct pubscan_event *event,
			 char name[TEMPLATE_MAX])
{
	char text[TEMPLATE_MAX];

	unescape(template, text);
	for (const char *c = strchr(text, '{'); c; c = strchr(c + 1, '{')) {
		snprintf(name, TEMPLATE_MAX, "%.*s", (int)strcspn(c + 1, "} \t\r\n"), c + 1);
		if (!place_len(c) ||
		    (event && !pubscan_value_find(pubscan_event_root(event), name)))
			return true;
	}
	return false;
}

static bool put_field(FILE *out, const struct pubscan_event *event, const char *name)
{
	const struct pubscan_value *value = pubscan_value_find(pubscan_event_root(event), name);

	if (!value)
		return false;
	if (pubscan_value_type(value) == PUBSCAN_INTEGER)
		return fprintf(out, "%" PRId64, pubscan_value_integer(value)) > 0;
	for (const char *c = pubscan_value_string(value); *c; c++)
		fputc((u8)*c < ' ' || *c == 0x7f ? ' ' : *c, out);
	return true;
}

static bool put_template(FILE *out, const char *text, const struct pubscan_event *event)
{
	while (*text) {
		size_t len = *text == '{' ? place_len(text) : 0;
		char name[sizeof(FIELDS)];

		if (!len) {
			fputc(*text++, out);
			continue;
		}
		snprintf(name, sizeof(name), "%.*s", (int)len - 2, text + 1);
		if (!put_field(out, event, name))
			return false;
		text += len;
	}
	return true;
}

static bool is_certain(const struct pubscan_event *event)
{
	const char *kind = pubscan_event_string(event, "kind");

	return strcmp(kind, "text") != 0 && strcmp(kind, "invalid") != 0 &&
	       !pubscan_value_find(pubscan_event_root(event), "alternatives");
}

char *template_expand(const char *template, const struct pubscan_event *event)
{
	char text[TEMPLATE_MAX], *result = NULL;
	size_t size, end;
	FILE *out = open_memstream(&result, &size);

	if (!out)
		return NULL;
	unescape(template, text);
	if (!is_certain(event) || !put_template(out, text, event)) {
		rewind(out);
		put_field(out, event, "raw");
		for (end = strlen(text); end && (u8)text[end - 1] < ' ';)
			end--;
		fputs(text + end, out);
	}
	fputc('\0', out);
	if (fclose(out) != 0) {
		free(result);
		return NULL;
	}
	return result;
}
