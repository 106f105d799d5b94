// SPDX-License-Identifier: MIT
/* The library's ways in, from text or a scan to an event. */
#include <errno.h>

#include "event.h"
#include "frame.h"
#include "item.h"
#include "text.h"

static void put_alternatives(const struct code *codes, size_t count, struct pubscan_event *event)
{
	if (!count)
		return;
	pubscan_event_open(event, "alternatives", PUBSCAN_LIST);
	for (size_t i = 0; i < count; i++) {
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		event_put(event, "gtin", codes[i].gtin);
		event_put(event, "addon", codes[i].addon);
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
}

/* Returns the code that the event is of, if any. */
static const struct code *describe(const struct pubscan_options *options, struct readings *readings,
				   struct pubscan_event *event)
{
	const struct code *code = item_choose(readings, options->titles);
	size_t taken = code != NULL;
	struct item item;

	if (code) {
		item_resolve(&item, options, code);
		item_describe(&item, options, event);
	} else if (!readings->count && *readings->error) {
		event_put(event, "kind", "invalid");
		event_put(event, "error", readings->error);
	} else {
		event_put(event, "kind", "text");
	}
	put_alternatives(readings->codes + taken, readings->count - taken, event);
	return code;
}

int pubscan_decode_scan(const struct pubscan_options *options, const struct pubscan_scan *scan,
			struct pubscan_event *event)
{
	struct pubscan_scan whole = *scan;
	struct readings readings = { 0 };
	const struct code *code;

	whole.raw = scan->raw ?: "";
	pubscan_event_clear(event);
	if (!options->on || !scan_read(&readings, &whole))
		return -EINVAL;
	event_put_raw(event, whole.raw, whole.raw_len);
	code = describe(options, &readings, event);
	if (code && code->form != FORM_GTIN)
		pubscan_event_warn(event, "converted");
	event_put(event, "symbology", scan->symbology);
	return event_finish(event);
}

/* A keyboard scanner typed this, so the assembler's parser takes it apart. */
static int decode_with_aim(const struct pubscan_options *options, const char *text, size_t len,
			   struct pubscan_event *event)
{
	static const struct pubscan_framing plain;
	char aim[PUBSCAN_AIM_LEN + 1];
	struct pubscan_scan scan = { .symbology = aim };
	struct pubscan_frame frame;

	pubscan_frame_parse(&frame, &plain, "", (const u8 *)text, len);
	text_copy(aim, text, PUBSCAN_AIM_LEN);
	scan.raw = frame.data;
	scan.raw_len = frame.len;
	scan.flags = frame.ean ? PUBSCAN_SCAN_EAN : 0;
	return pubscan_decode_scan(options, &scan, event);
}

int pubscan_decode(const struct pubscan_options *options, const char *text, size_t len,
		   struct pubscan_event *event)
{
	struct readings readings = { 0 };

	if (pubscan_symbol_has_aim((const u8 *)text, len))
		return decode_with_aim(options, text, len, event);
	pubscan_event_clear(event);
	if (!options->on)
		return -EINVAL;
	typed_read(&readings, text, len, FORMS_ALL);
	event_put_raw(event, text, len);
	describe(options, &readings, event);
	return event_finish(event);
}

int pubscan_isbn_hyphenate(const struct pubscan_ranges *ranges, const char *text, size_t len,
			   char isbn[PUBSCAN_ISBN_SIZE])
{
	struct readings readings;

	*isbn = '\0';
	/* The form that scanners and databases have needs no taking apart. */
	if (len == 13 && text_digits(text, len) == len) {
		if (pubscan_symbol_check_digit((const u8 *)text, 12) != text[12])
			return -EINVAL;
	} else {
		readings = (struct readings){ 0 };
		typed_read(&readings, text, len, FORM_GTIN | FORM_ISBN10);
		text = readings.codes[0].gtin;
		if (strlen(text) != 13)
			return -EINVAL;
	}
	if (identifier_kind(text) != KIND_BOOK)
		return -EINVAL;
	return identifier_isbn(ranges, text, isbn) ? 0 : -ENOENT;
}
