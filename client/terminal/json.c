// SPDX-License-Identifier: MIT
/* Written straight from the tree: a JSON library's objects would cost more than the decoding. */
#include "json.h"

#include <inttypes.h>

#include "core/common/text.h"

static void put_string(FILE *out, const char *text)
{
	putc_unlocked('"', out);
	while (*text) {
		const char *start = text;
		uint32_t c = (u8)*text;

		if (c >= ' ' && c < 0x7f) {
			if (c == '"' || c == '\\')
				putc_unlocked('\\', out);
			putc_unlocked(*text++, out);
			continue;
		}
		c = text_next(&text, text + strnlen(text, 4));
		if (text_is_control(c))
			fprintf(out, "\\u%04x", c);
		else
			fwrite_unlocked(start, 1, text - start, out);
	}
	putc_unlocked('"', out);
}

static void put_integer(FILE *out, const struct pubscan_value *value, const char *const *flags)
{
	int64_t number = pubscan_value_integer(value);

	while (*flags && strcmp(*flags, pubscan_value_name(value) ?: "") != 0)
		flags++;
	if (*flags)
		fputs(number ? "true" : "false", out);
	else
		fprintf(out, "%" PRId64, number);
}

static void put_value(FILE *out, const struct pubscan_value *value, const char *const *flags)
{
	enum pubscan_type type = pubscan_value_type(value);

	if (type == PUBSCAN_STRING) {
		put_string(out, pubscan_value_string(value));
		return;
	}
	if (type == PUBSCAN_INTEGER) {
		put_integer(out, value, flags);
		return;
	}
	putc_unlocked(type == PUBSCAN_LIST ? '[' : '{', out);
	pubscan_value_foreach(child, value) {
		if (type == PUBSCAN_RECORD) {
			put_string(out, pubscan_value_name(child));
			putc_unlocked(':', out);
		}
		put_value(out, child, flags);
		if (pubscan_value_next(child))
			putc_unlocked(',', out);
	}
	putc_unlocked(type == PUBSCAN_LIST ? ']' : '}', out);
}

void print_json_with_flags(FILE *out, const struct pubscan_event *event, const char *const *flags)
{
	put_value(out, pubscan_event_root(event), flags);
	putc_unlocked('\n', out);
}

void print_json(FILE *out, const struct pubscan_event *event)
{
	print_json_with_flags(out, event, (const char *[]){ NULL });
}
