// SPDX-License-Identifier: MIT
/* Written straight from the tree: a JSON library's objects would cost more than the decoding. */
#include "json.h"

#include <inttypes.h>

#include "core/common/text.h"

/* The most that one step writes: a number, or an escape, and the marks around it. */
#define STEP_MAX 32

/* Gathering an event here is quicker than giving stdio each character. */
struct writer {
	FILE *file;
	const char *const *flags;
	char bytes[1024];
};

/* Each of these takes the end of what is gathered, and returns the new one. */
static char *flush(struct writer *writer, char *end)
{
	fwrite_unlocked(writer->bytes, 1, end - writer->bytes, writer->file);
	return writer->bytes;
}

static char *make_room(struct writer *writer, char *end)
{
	return end < writer->bytes + sizeof(writer->bytes) - STEP_MAX ? end : flush(writer, end);
}

static char *put_special(char *end, const char **text)
{
	const char *start = *text;
	uint32_t c = text_next(text, start + strnlen(start, 4));

	if (text_is_control(c))
		return end + sprintf(end, "\\u%04x", c);
	if (c == '"' || c == '\\')
		*end++ = '\\';
	return mempcpy(end, start, *text - start);
}

static char *put_string(struct writer *writer, char *end, const char *text)
{
	static const bool is_plain[256] = { [' ' ... '!'] = 1,
					    ['#' ... '['] = 1,
					    [']' ... '~'] = 1 };
	const char *limit = writer->bytes + sizeof(writer->bytes) - STEP_MAX;

	*end++ = '"';
	while (*text) {
		const char *plain = text;

		while (is_plain[(u8)*plain] && end < limit)
			*end++ = *plain++;
		text = plain;
		if (*text)
			end = put_special(make_room(writer, end), &text);
	}
	*end++ = '"';
	return end;
}

static char *put_integer(struct writer *writer, char *end, const struct pubscan_value *value)
{
	int64_t number = pubscan_value_integer(value);
	const char *const *flag = writer->flags;

	while (*flag && strcmp(*flag, pubscan_value_name(value) ?: "") != 0)
		flag++;
	if (*flag)
		return stpcpy(end, number ? "true" : "false");
	return end + sprintf(end, "%" PRId64, number);
}

static char *put_value(struct writer *writer, char *end, const struct pubscan_value *value)
{
	enum pubscan_type type = pubscan_value_type(value);

	end = make_room(writer, end);
	if (type == PUBSCAN_STRING)
		return put_string(writer, end, pubscan_value_string(value));
	if (type == PUBSCAN_INTEGER)
		return put_integer(writer, end, value);
	*end++ = type == PUBSCAN_LIST ? '[' : '{';
	pubscan_value_foreach(child, value) {
		if (type == PUBSCAN_RECORD) {
			end = put_string(writer, end, pubscan_value_name(child));
			*end++ = ':';
		}
		end = make_room(writer, put_value(writer, end, child));
		if (pubscan_value_next(child))
			*end++ = ',';
	}
	*end++ = type == PUBSCAN_LIST ? ']' : '}';
	return end;
}

void print_json_with_flags(FILE *out, const struct pubscan_event *event, const char *const *flags)
{
	struct writer writer;
	char *end;

	writer.file = out;
	writer.flags = flags;
	end = put_value(&writer, writer.bytes, pubscan_event_root(event));
	*end++ = '\n';
	flush(&writer, end);
}

void print_json(FILE *out, const struct pubscan_event *event)
{
	print_json_with_flags(out, event, (const char *[]){ NULL });
}
