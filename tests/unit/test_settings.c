// SPDX-License-Identifier: MIT
/* The settings file, and which of its sections a device gets. */
#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

#include "host/settings/file.h"
#include "host/settings/match.h"

#include <cmocka.h>

static char faults[2048];

static void collect(void *data, const char *file, unsigned long line, const char *cause,
		    const char *remedy)
{
	(void)data, (void)file, (void)remedy;
	snprintf(faults + strlen(faults), sizeof(faults) - strlen(faults), "%lu: %s\n", line,
		 cause);
}

static struct settings *load(const char *text)
{
	CLEANUP(closep) int fd = memfd_create("settings", 0);
	struct settings *settings = NULL;
	char path[32];

	*faults = '\0';
	assert_int_equal(write(fd, text, strlen(text)), strlen(text));
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	settings_load(&settings, path, collect, NULL);
	return settings;
}

static void faults_have_line_and_cause(void **state)
{
	static const char *const rows[][2] = {
		{ "layout = fr", "1: 'layout' stands before any section\n" },
		{ "[scaner a]\nusb = 1", "1: there is no section [scaner a]\n" },
		{ "[defaults", "1: [defaults has no closing bracket\n" },
		{ "[scanner]", "1: '' cannot name a scanner\n" },
		{ "\n[scanner a]\n", "2: [scanner a] does not say which device it is\n" },
		{ "[scanner a]\nkeyboard=off", "1: [scanner a] does not say which device it is\n" },
		{ "[scanner a]\nport=1\n[scanner a]", "3: [scanner a] stands twice\n" },
		{ "[scanner a]\nusb = 05e0:*", "2: usb cannot be '05e0:*'\n" },
		{ "[defaults]\nusb = 05e0:1200", "2: this section has no setting 'usb'\n" },
		{ "[defaults]\r\nidle_ms=1\r\nidle_ms=2",
		  "3: 'idle_ms' is set twice in this section\n" },
		{ "[defaults]\nidle_ms = 0\nspeed = 9601",
		  "2: idle_ms cannot be '0'\n3: speed cannot be '9601'\n" },
		{ "[defaults]\nidle_ms = 4294967297", "2: idle_ms cannot be '4294967297'\n" },
		{ "[defaults]\nlayout = atlantis", "2: layout cannot be 'atlantis'\n" },
		{ "[defaults]\nprefix = \\q", "2: prefix cannot be '\\q'\n" },
		{ "[defaults]\ntemplate = {gtn}",
		  "2: template cannot be '{gtn}': at character 2, no field is called 'gtn'\n" },
		{ "[defaults]\ntemplate = \\x1b",
		  "2: template cannot be '\\x1b': at character 1, no control key but Enter and Tab can be typed\n" },
		{ "[defaults]\nkeyboard off", "2: 'keyboard off' is not a setting\n" },
		{ "[pubscan]\ntitles = titles.csv", "2: titles cannot be 'titles.csv'\n" },
		{ "[pubscan]\nforget_text_seconds = 0", "2: forget_text_seconds cannot be '0'\n" },
		{ "[pubscan]\nmodule = no", "2: module cannot be 'no'\n" },
		{ "[pubscan]\nprofile = mars", "2: profile cannot be 'mars'\n" },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		assert_null(load(rows[i][0]));
		assert_string_equal(faults, rows[i][1]);
	}
}

static void it_reads_what_people_write(void **state)
{
	CLEANUP(settings_freep)
	struct settings *settings = load(
		"\xef\xbb\xbf# note\r\n [ Scanner  till ] \r\n\tUSB=05E0:1200\r\n  Keyboard = OFF ; why\r\n"
		"prefix = \" \\x02\"\r\n[defaults]\rlayout = fr\rkeyboard = retype");

	(void)state;
	assert_string_equal(faults, "");
	assert_int_equal(settings->n_scanners, 1);
	assert_int_equal(settings->scanners[0].keyboard, KEYBOARD_OFF);
	assert_string_equal(settings->scanners[0].layout, "fr");
	assert_int_equal(settings->scanners[0].prefix.len, 2);
	assert_memory_equal(settings->scanners[0].prefix.bytes, " \002", 2);
}

static void a_comment_may_follow_a_value(void **state)
{
	CLEANUP(settings_freep)
	struct settings *settings =
		load("[pubscan]\ntitles = /srv/list #2.csv # ours\n[scanner a]\n"
		     "port = /dev/ttyS0 # desk\nspeed = 19200\t#fast\nserial = \"A # B\" # why\n"
		     "prefix = #\ntemplate = {gtin} # {addon}");

	(void)state;
	assert_string_equal(faults, "");
	assert_string_equal(settings->titles, "/srv/list #2.csv");
	assert_string_equal(settings->scanners[0].port, "/dev/ttyS0");
	assert_int_equal(settings->scanners[0].line.speed, 19200);
	assert_string_equal(settings->scanners[0].serial_number, "A # B");
	assert_int_equal(settings->scanners[0].prefix.len, 1);
	assert_string_equal(settings->scanners[0].template, "{gtin} # {addon}");
}

static void the_shipped_file_changes_nothing(void **state)
{
	CLEANUP(settings_freep) struct settings *empty = load(""), *shipped = NULL;

	(void)state;
	assert_int_equal(settings_load(&shipped, "rules/pubscan.conf", NULL, NULL), 0);
	shipped->hash = empty->hash;
	assert_memory_equal(empty, shipped, sizeof(*empty));
	assert_int_equal(settings_load(&shipped, "rules/absent.conf", NULL, NULL), -ENOENT);
}

/* The texts are files, with | between them. */
static struct settings *parse(const char *text)
{
	CLEANUP(settings_texts_clear) struct settings_texts texts = { 0 };
	CLEANUP(freep) char *copy = strdup(text);
	struct settings *settings = NULL;

	for (char *rest = copy, *file; (file = strsep(&rest, "|"));) {
		buffer_append_text(&texts.files, "a.conf");
		buffer_append_text(&texts.files, file);
	}
	assert_int_equal(settings_parse(&settings, &texts, &(struct settings_reporter){ 0 }), 0);
	return settings;
}

static void a_later_file_goes_on_with_a_section(void **state)
{
	CLEANUP(settings_freep)
	struct settings *settings = parse(
		"[scanner a]\nkeyboard = off\nspeed = 300\n[supplier X]\naliases = Y\naccount = 1|"
		"[scanner a]\nport = 1-2\nspeed = 600\n[supplier x]\naliases = Z|[defaults]\nidle_ms = 7\nspeed = 1200");

	(void)state;
	assert_false(settings->is_partial);
	assert_int_equal(settings->n_scanners, 1);
	assert_int_equal(settings->scanners->keyboard, KEYBOARD_OFF);
	assert_int_equal(settings->scanners->line.speed, 600);
	assert_int_equal(settings->scanners->idle_ms, 7);
	assert_string_equal(settings->suppliers->account, "1");
	assert_string_equal(settings->supplier_rules, "X\t0\tZ\n");
}

static void a_faulty_line_errs_on_the_careful_side(void **state)
{
	/* Partial, the defaults' keyboard and each scanner's, cards in doubt, and seconds to
	 * forget. */
	static const char *const rows[][2] = {
		{ "[defaults]\nkeyboard_leds = no\n[printer]\npaper = a4", "0 0 0 0" },
		{ "[defaults]\nspeed = 1\nkeyboard = retype", "1 2 0 0" },
		{ "[defaults]\nkeyboard = of\n[scanner a]\nport = 1\nkeyboard = pass", "1 10 0 0" },
		{ "[defaults]\nKeybaord = off", "1 1 0 0" },
		{ "[defaults]\nkeyboard off", "1 1 0 0" },
		{ "[defaults]\nkeyboard = pass\nkeyboard = off", "1 1 0 0" },
		{ "[default]\nkeyboard = off", "1 1 0 0" },
		{ "[defaults]|keyboard = off", "1 1 0 0" },
		{ "[pubscan]\nkeyboard = off", "1 1 0 0" },
		{ "[scanner a]\nport = 1\nkeybord = off\n[scanner b]\nport = 2", "1 010 0 0" },
		{ "[scanner a]\nport = 1\n[scanner a]\nkeyboard = off", "1 11 0 0" },
		{ "[scanner a]\nusb = 13ba:0018\nprot = 1-2", "1 0 0 0" },
		{ "[scanner a]\nusb = 13ba\nkeyboard = off", "1 1 0 0" },
		{ "[scanner a]\nport = 1\nignore = please", "1 0i 0 0" },
		{ "[pubscan]\nlocal_code = patron:2#", "1 0 1 0" },
		{ "[scanner a]\nport = 1\nlocal_codes = patron:2#", "1 00 1 0" },
		{ "[pubscan]\nforget_text_seconds = 1h", "1 0 0 30" },
		{ "[pubscan]\nforget_text_seconds = 5|[pubscan]\nforget_text = 9", "1 0 0 5" },
		{ "[pubscan]\nforget_text_seconds = 5|[pubscan]\nforget_text_seconds = off",
		  "0 0 0 0" },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		CLEANUP(settings_freep) struct settings *settings = parse(rows[i][0]);
		char text[32], *end = text;

		end += sprintf(end, "%d %u", settings->is_partial, settings->defaults.keyboard);
		for (size_t j = 0; j < settings->n_scanners; j++)
			*end++ = settings->scanners[j].ignore ?
					 'i' :
					 "012"[settings->scanners[j].keyboard];
		sprintf(end, " %d %u", settings->cards_in_doubt, settings->forget_text_seconds);
		assert_string_equal(text, rows[i][1]);
	}
}

static void devices_get_the_closest_section_and_a_stable_id(void **state)
{
	static const struct {
		struct device device;
		/* NULL if it is left alone. */
		const char *id;
		unsigned int idle_ms;
	} rows[] = {
		{ { .usb = "046d:c31c", .port = "1-1" }, NULL, 0 },
		{ { .usb = "0c2e:0204", .port = "1-1", .listed = true },
		  "usb-0c2e-0204-port-1-1",
		  9 },
		{ { .usb = "05e0:1200", .serial_number = "S/N:7", .port = "1-2" },
		  "usb-05e0-1200-S-N-7",
		  1 },
		{ { .usb = "05e0:1200", .serial_number = "B", .port = "1-2" }, "desk", 3 },
		{ { .usb = "05e0:1200", .serial_number = "A", .port = "1-3" }, "door", 2 },
		{ { .usb = "05e0:1200", .serial_number = "B", .port = "1-3" }, "desk", 3 },
		{ { .usb = "05e0:1200", .serial_number = "C", .listed = true }, NULL, 0 },
	};
	CLEANUP(settings_freep)
	struct settings *settings = load("[defaults]\nidle_ms=9\n"
					 "[scanner model]\nusb=05E0:1200\nidle_ms=1\n"
					 "[scanner door]\nport=1-3\nidle_ms=2\n"
					 "[scanner desk]\nserial=b\nidle_ms=3\n"
					 "[scanner other]\nserial=C\nignore=yes\n");

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct device device = rows[i].device;
		const struct scanner_settings *found = match_settings(&device, settings);
		char id[SCANNER_ID_MAX + 1], twin[SCANNER_ID_MAX + 1];

		assert_int_equal(found ? found->idle_ms : 0, rows[i].idle_ms);
		if (!found)
			continue;
		device.bus = "usb";
		match_id(&device, found, 0, id);
		match_id(&device, found, 1, twin);
		assert_string_equal(id, rows[i].id);
		assert_string_not_equal(id, twin);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(faults_have_line_and_cause),
		cmocka_unit_test(it_reads_what_people_write),
		cmocka_unit_test(a_comment_may_follow_a_value),
		cmocka_unit_test(the_shipped_file_changes_nothing),
		cmocka_unit_test(a_later_file_goes_on_with_a_section),
		cmocka_unit_test(a_faulty_line_errs_on_the_careful_side),
		cmocka_unit_test(devices_get_the_closest_section_and_a_stable_id),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
