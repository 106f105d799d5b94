// SPDX-License-Identifier: MIT
/* The library's ways in, from text or a scan to an event. */
#include <errno.h>

#include "core/common/event.h"
#include "core/common/text.h"
#include "core/identifier/parse_gs1.h"
#include "core/identifier/parse_scan.h"
#include "core/identifier/parse_typed.h"
#include "core/publication/describe.h"
#include "core/publication/publication.h"
#include "core/stream/frame.h"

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

/* False if @text is none of the site's own labels. */
static bool describe_local(const struct pubscan_options *options, const char *text, size_t len,
			   struct pubscan_event *event)
{
	char name[LOCAL_CODES_SIZE];

	if (!local_codes_match(options->local_codes, text, len, name))
		return false;
	event_put(event, "kind", "text");
	event_put(event, "local", name);
	return true;
}

/* Returns the code that the event is of, if any. */
static const struct code *describe_best_code(const struct pubscan_options *options,
					     struct possible_codes *possible, const char *symbology,
					     struct pubscan_event *event)
{
	const struct code *code = publication_choose_code(possible, options->titles);
	size_t taken = code != NULL;
	struct publication publication;

	if (code) {
		publication_resolve(&publication, options, code);
		publication.symbology = symbology;
		publication_describe(&publication, options, event);
	} else if (!possible->count && *possible->error) {
		event_put(event, "kind", "invalid");
		event_put(event, "error", possible->error);
	} else {
		event_put(event, "kind", "text");
	}
	put_alternatives(possible->codes + taken, possible->count - taken, event);
	return code;
}

int pubscan_decode_scan(const struct pubscan_options *options, const struct pubscan_scan *scan,
			struct pubscan_event *event)
{
	struct pubscan_scan whole = *scan;
	struct possible_codes possible = { 0 };
	const struct code *code = NULL;

	whole.raw = scan->raw ?: "";
	pubscan_event_clear(event);
	if (!options->on || !parse_scan(&possible, &whole))
		return -EINVAL;
	event_put_raw(event, whole.raw, whole.raw_len);
	if (!describe_local(options, whole.raw, whole.raw_len, event))
		code = describe_best_code(options, &possible, scan->symbology, event);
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
	text_copy(aim, frame.aim, PUBSCAN_AIM_LEN);
	scan.raw = frame.data;
	scan.raw_len = frame.len;
	scan.flags = frame.ean ? PUBSCAN_SCAN_EAN : 0;
	return pubscan_decode_scan(options, &scan, event);
}

int pubscan_decode(const struct pubscan_options *options, const char *text, size_t len,
		   struct pubscan_event *event)
{
	struct possible_codes possible = { 0 };

	if (pubscan_symbol_has_aim((const u8 *)text, len))
		return decode_with_aim(options, text, len, event);
	pubscan_event_clear(event);
	if (!options->on)
		return -EINVAL;
	parse_typed(&possible, text, len, FORMS_ALL);
	if (!possible.count && !*possible.error)
		parse_gs1(&possible, "", text, len);
	event_put_raw(event, text, len);
	if (!describe_local(options, text, len, event))
		describe_best_code(options, &possible, NULL, event);
	return event_finish(event);
}

int pubscan_isbn_hyphenate(const struct pubscan_ranges *ranges, const char *text, size_t len,
			   char isbn[PUBSCAN_ISBN_SIZE])
{
	struct possible_codes possible;

	*isbn = '\0';
	/* The form that scanners and databases have needs no taking apart. */
	if (len == 13 && text_digits(text, len) == len) {
		if (pubscan_symbol_check_digit((const u8 *)text, 12) != text[12])
			return -EINVAL;
	} else {
		possible = (struct possible_codes){ 0 };
		parse_typed(&possible, text, len, FORM_GTIN | FORM_ISBN10);
		text = possible.codes[0].gtin;
		if (strlen(text) != 13)
			return -EINVAL;
	}
	if (identifier_kind(text) != KIND_BOOK)
		return -EINVAL;
	return identifier_isbn(ranges, text, isbn) ? 0 : -ENOENT;
}
