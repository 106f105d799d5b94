// SPDX-License-Identifier: MIT
/* The event's tree, in an arena that is kept from one scan to the next. */
#include "event.h"

#include <errno.h>
#include <stdalign.h>
#include <stdlib.h>

#include "calendar.h"
#include "text.h"

#define FIRST_BLOCK_SIZE 4096

struct pubscan_value {
	enum pubscan_type type;
	const char *name;
	struct pubscan_value *parent;
	struct pubscan_value *next;
	union {
		const char *string;
		int64_t integer;
		struct {
			struct pubscan_value *first;
			struct pubscan_value *last;
		};
	};
};

struct block {
	struct block *older;
	size_t size;
	size_t used;
	alignas(struct pubscan_value) char bytes[];
};

struct pubscan_event {
	struct pubscan_value root;
	struct pubscan_value *open;
	/* The newest, which is the largest. */
	struct block *block;
	int error;
};

static void *arena_allocate(struct pubscan_event *event, size_t size)
{
	struct block *block = event->block;

	if (event->error)
		return NULL;
	size += -size % alignof(struct pubscan_value);
	if (!block || size > block->size - block->used) {
		size_t room = size + (block ? 2 * block->size : FIRST_BLOCK_SIZE);

		block = malloc(sizeof(*block) + room);
		if (!block) {
			event->error = -ENOMEM;
			return NULL;
		}
		*block = (struct block){ .older = event->block, .size = room };
		event->block = block;
	}
	block->used += size;
	return block->bytes + block->used - size;
}

static bool can_hold(uint32_t c)
{
	return c && c != TEXT_MALFORMED && (c < 0xfdd0 || c > 0xfdef) && (c & 0xfffe) != 0xfffe;
}

static size_t count_misfits(const char *text, size_t len)
{
	size_t count = 0;

	for (const char *end = text + len; text < end;) {
		if ((signed char)*text > 0)
			text++;
		else
			count += !can_hold(text_next(&text, end));
	}
	return count;
}

static const char *copy_text(struct pubscan_event *event, const char *text, size_t len)
{
	size_t misfits = count_misfits(text, len);
	char *copy = arena_allocate(event, len + misfits * strlen(TEXT_REPLACEMENT) + 1),
	     *to = copy;

	if (!copy)
		return NULL;
	if (!misfits) {
		text_copy(copy, text, len);
		return copy;
	}
	for (const char *end = text + len; text < end;) {
		const char *start = text;

		if (can_hold(text_next(&text, end)))
			to = text_copy(to, start, text - start);
		else
			to = stpcpy(to, TEXT_REPLACEMENT);
	}
	return copy;
}

static struct pubscan_value *append_value(struct pubscan_event *event, struct pubscan_value *parent,
					  struct pubscan_value value)
{
	struct pubscan_value *added = arena_allocate(event, sizeof(*added));

	if (!added)
		return NULL;
	*added = value;
	added->parent = parent;
	*(parent->last ? &parent->last->next : &parent->first) = added;
	parent->last = added;
	return added;
}

static void append_string(struct pubscan_event *event, struct pubscan_value *parent,
			  const char *name, const char *text, size_t len)
{
	append_value(event, parent,
		     (struct pubscan_value){ .type = PUBSCAN_STRING,
					     .name = name,
					     .string = copy_text(event, text, len) });
}

static int add_to_open(struct pubscan_event *event, const char *name, struct pubscan_value value)
{
	if (event->error)
		return event->error;
	if (!name != (event->open->type == PUBSCAN_LIST))
		return -EINVAL;
	value.name = name ? copy_text(event, name, strlen(name)) : NULL;
	append_value(event, event->open, value);
	return event->error;
}

int pubscan_event_add_string(struct pubscan_event *event, const char *name, const char *text)
{
	return add_to_open(
		event, name,
		(struct pubscan_value){ .type = PUBSCAN_STRING,
					.string = copy_text(event, text, strlen(text)) });
}

int pubscan_event_add_integer(struct pubscan_event *event, const char *name, int64_t number)
{
	return add_to_open(event, name,
			   (struct pubscan_value){ .type = PUBSCAN_INTEGER, .integer = number });
}

static bool is_parent(enum pubscan_type type)
{
	return type == PUBSCAN_LIST || type == PUBSCAN_RECORD;
}

int pubscan_event_open(struct pubscan_event *event, const char *name, enum pubscan_type type)
{
	int r = -EINVAL;

	if (is_parent(type))
		r = add_to_open(event, name, (struct pubscan_value){ .type = type, .first = NULL });
	if (r == 0)
		event->open = event->open->last;
	return r;
}

int pubscan_event_close(struct pubscan_event *event)
{
	if (event->error)
		return event->error;
	if (!event->open->parent)
		return -EINVAL;
	event->open = event->open->parent;
	return 0;
}

int pubscan_event_warn(struct pubscan_event *event, const char *word)
{
	const struct pubscan_value empty = { .type = PUBSCAN_LIST,
					     .name = "warnings",
					     .first = NULL };
	struct pubscan_value *list = (void *)pubscan_value_find(&event->root, empty.name);

	if (!list)
		list = append_value(event, &event->root, empty);
	if (!list)
		return event->error;
	if (list->type != PUBSCAN_LIST)
		return -EINVAL;
	pubscan_value_foreach(warning, list)
		if (warning->type == PUBSCAN_STRING && strcmp(warning->string, word) == 0)
			return 0;
	append_string(event, list, NULL, word, strlen(word));
	return event->error;
}

void event_put(struct pubscan_event *event, const char *name, const char *text)
{
	if (text && *text)
		append_string(event, event->open, name, text, strlen(text));
}

void event_put_day(struct pubscan_event *event, const char *name, int day)
{
	char *text = arena_allocate(event, CALENDAR_TEXT_SIZE);

	if (!text)
		return;
	calendar_format(day, text);
	append_value(
		event, event->open,
		(struct pubscan_value){ .type = PUBSCAN_STRING, .name = name, .string = text });
}

void event_put_raw(struct pubscan_event *event, const char *bytes, size_t len)
{
	char *hex;

	append_string(event, event->open, "raw", bytes, len);
	if (!count_misfits(bytes, len))
		return;
	hex = arena_allocate(event, 2 * len + 1);
	if (!hex)
		return;
	for (size_t i = 0; i < 2 * len; i++)
		hex[i] = "0123456789abcdef"[(u8)bytes[i / 2] >> (i % 2 ? 0 : 4) & 0xf];
	hex[2 * len] = '\0';
	append_value(
		event, event->open,
		(struct pubscan_value){ .type = PUBSCAN_STRING, .name = "raw_hex", .string = hex });
	pubscan_event_warn(event, "raw-binary");
}

void event_copy_fields(struct pubscan_event *event, const struct pubscan_value *from)
{
	pubscan_value_foreach(value, from) {
		if (value->type == PUBSCAN_STRING) {
			pubscan_event_add_string(event, value->name, value->string);
		} else if (value->type == PUBSCAN_INTEGER) {
			pubscan_event_add_integer(event, value->name, value->integer);
		} else {
			pubscan_event_open(event, value->name, value->type);
			event_copy_fields(event, value);
			pubscan_event_close(event);
		}
	}
}

int event_finish(struct pubscan_event *event)
{
	int error = event->error;

	if (error)
		pubscan_event_clear(event);
	return error;
}

int pubscan_event_new(struct pubscan_event **event)
{
	struct pubscan_event *made = calloc(1, sizeof(*made));

	if (!made)
		return -ENOMEM;
	pubscan_event_clear(made);
	*event = made;
	return 0;
}

static void free_blocks(struct block *block)
{
	for (struct block *older; block; block = older) {
		older = block->older;
		free(block);
	}
}

void pubscan_event_clear(struct pubscan_event *event)
{
	if (event->block) {
		free_blocks(event->block->older);
		event->block->older = NULL;
		event->block->used = 0;
	}
	event->root = (struct pubscan_value){ .type = PUBSCAN_RECORD, .first = NULL };
	event->open = &event->root;
	event->error = 0;
}

void pubscan_event_free(struct pubscan_event *event)
{
	if (event)
		free_blocks(event->block);
	free(event);
}

const struct pubscan_value *pubscan_event_root(const struct pubscan_event *event)
{
	return &event->root;
}

const char *pubscan_event_string(const struct pubscan_event *event, const char *name)
{
	return pubscan_value_string(pubscan_value_find(&event->root, name));
}

const struct pubscan_value *pubscan_value_first(const struct pubscan_value *parent)
{
	return parent && is_parent(parent->type) ? parent->first : NULL;
}

const struct pubscan_value *pubscan_value_next(const struct pubscan_value *value)
{
	return value ? value->next : NULL;
}

const struct pubscan_value *pubscan_value_find(const struct pubscan_value *record, const char *name)
{
	pubscan_value_foreach(value, record)
		if (value->name && strcmp(value->name, name) == 0)
			return value;
	return NULL;
}

const char *pubscan_value_name(const struct pubscan_value *value)
{
	return value ? value->name : NULL;
}

enum pubscan_type pubscan_value_type(const struct pubscan_value *value)
{
	return value->type;
}

const char *pubscan_value_string(const struct pubscan_value *value)
{
	return value && value->type == PUBSCAN_STRING ? value->string : NULL;
}

int64_t pubscan_value_integer(const struct pubscan_value *value)
{
	return value && value->type == PUBSCAN_INTEGER ? value->integer : 0;
}
