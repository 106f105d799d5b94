// SPDX-License-Identifier: MIT
/* What keyboard = retype types, and with which keys. */
#include <errno.h>
#include <linux/input-event-codes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include "host/keyboard/desktop.h"
#include "host/keyboard/template.h"
#include "host/settings/lists.h"

#include <cmocka.h>

static char *expand(const char *template, const char *scanned, size_t len)
{
	CLEANUP(pubscan_options_freep) struct pubscan_options *options = NULL;
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	assert_int_equal(pubscan_options_new(&options), 0);
	assert_int_equal(pubscan_options_set(options, "on", "2026-12-18"), 0);
	assert_int_equal(pubscan_options_set(options, "periodicity", "monthly"), 0);
	assert_int_equal(pubscan_event_new(&event), 0);
	assert_int_equal(
		pubscan_decode_scan(
			options, &(struct pubscan_scan){ .raw = scanned, .raw_len = len }, event),
		0);
	return template_expand(template, event, (char[TEMPLATE_MAX]){ 0 });
}

static void templates_fill_in_or_give_the_scan(void **state)
{
	static const char *const rows[][3] = {
		{ "{gtin}\\n", "978030640615751299", "9780306406157\n" },
		{ "{isbn10}\\t{addon}\\n", "978030640615751299", "0-306-40615-2\t51299\n" },
		{ "{issn} {issue_start}", "977086259200512", "0862-5921 2026-12-01" },
		{ "{issn} is {issue}\\t\\n", "9770862592005", "9770862592005\t\n" },
		{ "{gtin}\\n", "9780306406158", "9780306406158\n" },
		{ "<{gtin}>\\n", "a\rb\tc\033{gtin}\\n", "a b c {gtin}\\n\n" },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		CLEANUP(freep) char *text = expand(rows[i][0], rows[i][1], strlen(rows[i][1]));

		assert_true(template_check(rows[i][0], (char[TEMPLATE_FAULT_SIZE]){ 0 }));
		assert_string_equal(text, rows[i][2]);
	}
}

static void keys_follow_the_layout(void **state)
{
	static const struct {
		const char *layout, *text;
		bool caps_lock;
		struct stroke stroke;
	} rows[] = {
		{ "us", "9", false, { KEY_9, 0 } },
		{ "fr", "9", false, { KEY_9, PUBSCAN_LEVEL_SHIFT } },
		{ "cz", "č", false, { KEY_4, 0 } },
		{ "ua", "9", false, { KEY_9, 0 } },
		{ "vn", "9", false, { KEY_KP9, 0 } },
		{ "de", "z", false, { KEY_Y, 0 } },
		{ "us", "x", true, { KEY_X, PUBSCAN_LEVEL_SHIFT } },
		{ "us", "\r\n", false, { KEY_ENTER, 0 } },
	};
	struct desktop desktop;
	struct stroke stroke[2];

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		assert_int_equal(desktop_load(&desktop, rows[i].layout), 0);
		assert_int_equal(
			desktop_strokes(&desktop, rows[i].caps_lock, rows[i].text, stroke, 2), 1);
		assert_memory_equal(stroke, &rows[i].stroke, sizeof(*stroke));
	}
	assert_int_equal(desktop_strokes(&desktop, false, "ї", stroke, 2), -EILSEQ);
	assert_int_equal(desktop_strokes(&desktop, false, "abc", stroke, 2), -ENOSPC);
}

static void no_byte_types_a_control_key_or_alt(void **state)
{
	struct desktop desktop;

	(void)state;
	/* Here right Alt is Alt, not AltGr. */
	assert_int_equal(desktop_load(&desktop, "us"), 0);
	for (int byte = 0; byte < 256; byte++) {
		CLEANUP(freep) char *text = expand("{raw}", (char[]){ 'a', (char)byte, 'b' }, 3);
		struct stroke strokes[8];
		ssize_t count =
			desktop_strokes(&desktop, false, text, strokes, ARRAY_SIZE(strokes));

		assert_int_equal(count, byte && byte < 0x80 ? 3 : -EILSEQ);
		for (ssize_t i = 0; i < count; i++) {
			assert_in_range(strokes[i].code, KEY_1, KEY_SPACE);
			assert_not_in_set(
				strokes[i].code,
				((LargestIntegralType[]){ KEY_BACKSPACE, KEY_TAB, KEY_ENTER,
							  KEY_LEFTCTRL, KEY_LEFTALT }),
				5);
			assert_in_range(strokes[i].level, 0, PUBSCAN_LEVEL_SHIFT);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(templates_fill_in_or_give_the_scan),
		cmocka_unit_test(keys_follow_the_layout),
		cmocka_unit_test(no_byte_types_a_control_key_or_alt),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
