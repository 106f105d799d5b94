// SPDX-License-Identifier: MIT
#include "values.h"

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "core/common/date_text.h"
#include "core/common/encoding.h"
#include "core/common/text.h"
#include "core/table/columns.h"
#include "host/common/escape.h"
#include "host/device/port.h"
#include "host/keyboard/keymap.h"
#include "host/keyboard/template.h"

#define SETTING_NAME_SIZE 32
#define FORGET_MAX_S (31 * 86400)

struct word {
	const char *text;
	unsigned int value;
};

/* Exactly one of words, max and parse says how the value is read. */
struct setting {
	const char *name;
	size_t offset;
	unsigned int sections;
	enum guard guard;
	const struct word *words;
	unsigned int min, max;
	bool (*parse)(const char *value, void *field);
	const char *expected;
};

static bool parse_text(const char *value, void *field)
{
	return *value && strlen(value) < SETTING_MAX && strncpy(field, value, SETTING_MAX);
}

/* As parse_text(), but a # may be part of it. */
static bool parse_name(const char *value, void *field)
{
	return parse_text(value, field);
}

static bool parse_reference(const char *value, void *field)
{
	for (const char *at = value; (at = strchr(at, '{')); at++)
		if (strncmp(at, "{tally}", 7) != 0 && strncmp(at, "{date}", 6) != 0 &&
		    strncmp(at, "{note}", 6) != 0)
			return false;
	return parse_text(value, field);
}

static bool parse_path(const char *value, void *field)
{
	return *value == '/' && parse_text(value, field);
}

/* A setting that the library has as an option of the same name. */
static bool parse_option(const char *name, const char *value, void *field)
{
	CLEANUP(pubscan_options_freep) struct pubscan_options *options = NULL;

	return pubscan_options_new(&options) >= 0 &&
	       pubscan_options_set(options, name, value) >= 0 && parse_text(value, field);
}

static bool parse_profile(const char *value, void *field)
{
	return parse_option("profile", value, field);
}

static bool parse_local_codes(const char *value, void *field)
{
	return parse_option("local_codes", value, field);
}

static bool parse_encoding(const char *value, void *field)
{
	return encoding_exists(value) && parse_text(value, field);
}

static bool parse_columns(const char *value, void *field)
{
	return column_choices_are_valid(value) && parse_text(value, field);
}

static bool parse_dates(const char *value, void *field)
{
	return date_text_order(value) && parse_text(value, field);
}

static bool parse_order(const char *value, void *field)
{
	return (strcmp(value, ORDER_TITLES) == 0 || strcmp(value, ORDER_ROWS) == 0) &&
	       parse_text(value, field);
}

static bool parse_site(const char *value, void *field)
{
	return text_word_in(value, "shop library") && parse_text(value, field);
}

static bool parse_language(const char *value, void *field)
{
	return text_word_in(value, LANGUAGES) && parse_text(value, field);
}

static bool parse_layout(const char *value, void *field)
{
	u16 table[PUBSCAN_KEYS][PUBSCAN_LEVELS];

	return keymap_build(value, false, table) >= 0 && parse_text(value, field);
}

static bool parse_usb(const char *value, void *field)
{
	for (size_t i = 0; i < 9; i++)
		if (i == 4 ? value[i] != ':' : !isxdigit((u8)value[i]))
			return false;
	return !value[9] && parse_text(value, field);
}

static bool parse_escaped(const char *value, void *field)
{
	char text[SETTING_MAX] = "";

	return escape_decode(value, (void *)text, SETTING_MAX - 1) > 0 && parse_text(text, field);
}

static bool parse_template(const char *value, void *field)
{
	return template_check(value, (char[TEMPLATE_FAULT_SIZE]){ 0 }) && parse_text(value, field);
}

static bool parse_affix(const char *value, void *field)
{
	struct pubscan_affix affix = { 0 };
	ssize_t len = escape_decode(value, affix.bytes, sizeof(affix.bytes));

	affix.len = len;
	if (len >= 0)
		*(struct pubscan_affix *)field = affix;
	return len >= 0;
}

bool setting_parse_number(const char *value, unsigned int min, unsigned int max,
			  unsigned int *field)
{
	char *end;
	unsigned long number = strtoul(value, &end, 10);

	if (!isdigit((u8)*value) || *end || number < min || number > max)
		return false;
	*field = number;
	return true;
}

static bool parse_speed(const char *value, void *field)
{
	unsigned int speed;

	return setting_parse_number(value, 1, ~0U, &speed) && port_has_speed(speed) &&
	       setting_parse_number(value, 1, ~0U, field);
}

/* 0 is refused, since it could mean never or at once. */
static bool parse_forget_time(const char *value, void *field)
{
	if (strcasecmp(value, "off") != 0)
		return setting_parse_number(value, 1, FORGET_MAX_S, field);
	*(unsigned int *)field = 0;
	return true;
}

#define WORDS(...) .words = ((const struct word[]){ __VA_ARGS__, { NULL, 0 } })
#define YES_OR_NO WORDS({ "yes", 1 }, { "no", 0 }, { "true", 1 }, { "false", 0 })
#define GLOBAL(key) \
	.name = #key, .offset = offsetof(struct settings, key), .sections = SECTION_PUBSCAN
#define SUPPLIER(key)                                                    \
	.name = #key, .offset = offsetof(struct supplier_settings, key), \
	.sections = SECTION_SUPPLIER
#define FIELD(key, field, where) \
	.name = #key, .offset = offsetof(struct scanner_settings, field), .sections = (where)
#define MATCH(key, field) FIELD(key, field, SECTION_SCANNER), .guard = GUARD_DEVICE
#define OPTION_IN(key, field) FIELD(key, field, SECTION_SCANNER | SECTION_DEFAULTS)
#define OPTION(key) OPTION_IN(key, key)

#define A_PATH .parse = parse_path, .expected = "a path that starts with /"
#define A_LANGUAGE .parse = parse_language, .expected = "one of " LANGUAGES
#define A_LAYOUT \
	.parse = parse_layout, .expected = "an XKB layout, such as us, de, fr or cz(qwerty)"
#define AN_AFFIX \
	.parse = parse_affix, .expected = "up to 15 bytes, with \\r, \\n, \\t, \\\\ or \\xHH"

static const struct setting table[] = {
	{ GLOBAL(titles), A_PATH },
	{ GLOBAL(deliveries), A_PATH },
	{ GLOBAL(encoding), .parse = parse_encoding, .expected = "a name such as windows-1250" },
	{ GLOBAL(columns), .parse = parse_columns, .expected = column_choices_expected },
	{ GLOBAL(dates), .parse = parse_dates, .expected = date_text_orders_expected },
	{ GLOBAL(sheet), .parse = parse_name, .expected = "the name of the title list's sheet" },
	{ GLOBAL(infer_periodicity), YES_OR_NO },
	{ GLOBAL(ranges), A_PATH },
	{ GLOBAL(profile), .parse = parse_profile },
	{ GLOBAL(local_codes), .parse = parse_local_codes, .guard = GUARD_CARDS },
	{ GLOBAL(forget_text_seconds), .parse = parse_forget_time, .guard = GUARD_FORGETTING,
	  .expected = "off, or a whole number from 1 to 2678400" },
	{ .name = "module",
	  .offset = offsetof(struct settings, module_is_optional),
	  .sections = SECTION_PUBSCAN,
	  WORDS({ "required", 0 }, { "optional", 1 }) },
	{ GLOBAL(desktop_layout), A_LAYOUT },
	{ GLOBAL(shop), .parse = parse_name, .expected = "the shop's name" },
	{ GLOBAL(shop_address), .parse = parse_name,
	  .expected = "the shop's address, on one line" },
	{ GLOBAL(reference), .parse = parse_reference,
	  .expected =
		  "text, with {tally} for the tally's name, {note} for the note's number and {date} for its date" },
	{ GLOBAL(tally), A_PATH },
	{ GLOBAL(site), .parse = parse_site, .expected = "shop or library" },
	{ GLOBAL(language), A_LANGUAGE },
	{ SUPPLIER(language), A_LANGUAGE },
	{ SUPPLIER(account), .parse = parse_name,
	  .expected = "the shop's account with this supplier" },
	{ SUPPLIER(aliases), .parse = parse_name,
	  .expected = "its other names, with commas between" },
	{ SUPPLIER(dates), .parse = parse_dates, .expected = date_text_orders_expected },
	{ SUPPLIER(order), .parse = parse_order, .expected = ORDER_TITLES " or " ORDER_ROWS },
	{ MATCH(usb, usb), .parse = parse_usb,
	  .expected = "vendor and product id, such as 05e0:1200" },
	{ MATCH(serial, serial_number), .parse = parse_escaped,
	  .expected = "a serial number or Bluetooth address, with \\\\ for a backslash" },
	{ MATCH(port, port), .parse = parse_text,
	  .expected = "a USB port such as 1-2, or a serial port such as /dev/ttyS0" },
	{ MATCH(transport, transport),
	  WORDS({ "keyboard", PUBSCAN_TRANSPORT_KEYBOARD }, { "serial", PUBSCAN_TRANSPORT_SERIAL },
		{ "hidpos", PUBSCAN_TRANSPORT_HIDPOS }) },
	{ FIELD(ignore, ignore, SECTION_SCANNER), .guard = GUARD_IGNORING, YES_OR_NO },
	{ OPTION(keyboard), .guard = GUARD_KEYBOARD,
	  WORDS({ "pass", KEYBOARD_PASS }, { "off", KEYBOARD_OFF },
		{ "retype", KEYBOARD_RETYPE }) },
	{ OPTION(template), .parse = parse_template, .expected = template_expected },
	{ OPTION(template_book), .parse = parse_template, .expected = template_expected },
	{ OPTION(template_serial), .parse = parse_template, .expected = template_expected },
	{ OPTION(layout), A_LAYOUT },
	{ OPTION(idle_ms), .min = 1, .max = PUBSCAN_WAIT_MAX_MS },
	{ OPTION(addon_wait_ms), .min = 0, .max = PUBSCAN_WAIT_MAX_MS },
	{ OPTION(terminated), YES_OR_NO },
	{ OPTION(prefix), AN_AFFIX },
	{ OPTION(suffix), AN_AFFIX },
	{ OPTION(code_id), WORDS({ "none", CODE_ID_NONE }, { "zebra", CODE_ID_ZEBRA },
				 { "honeywell", CODE_ID_HONEYWELL },
				 { "datalogic", CODE_ID_DATALOGIC }, { "any", CODE_ID_ANY }) },
	{ OPTION_IN(code_id_position, code_id_after), WORDS({ "before", 0 }, { "after", 1 }) },
	{ OPTION(conversion),
	  WORDS({ "none", 0 }, { "isbn", PUBSCAN_SCAN_CONVERTS_ISBN },
		{ "issn", PUBSCAN_SCAN_CONVERTS_ISSN },
		{ "both", PUBSCAN_SCAN_CONVERTS_ISBN | PUBSCAN_SCAN_CONVERTS_ISSN }) },
	{ OPTION_IN(speed, line.speed), .parse = parse_speed,
	  .expected = "a standard speed from 300 to 921600, such as 9600" },
	{ OPTION_IN(parity, line.parity),
	  WORDS({ "none", PARITY_NONE }, { "even", PARITY_EVEN }, { "odd", PARITY_ODD }) },
	{ OPTION_IN(data_bits, line.data_bits), .min = 7, .max = 8 },
	{ OPTION_IN(stop_bits, line.stop_bits), .min = 1, .max = 2 },
};

const struct setting *setting_find(enum section section, const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(table); i++)
		if (table[i].sections & section && strcasecmp(table[i].name, name) == 0)
			return &table[i];
	return NULL;
}

/* How many letters have to be added, dropped, changed or swapped. @name is one of ours. */
static size_t count_slips(const char *typed, const char *name)
{
	size_t len = strlen(name), rows[3][SETTING_NAME_SIZE], i = 0;

	for (size_t j = 0; j <= len; j++)
		rows[0][j] = j;
	while (typed[i++]) {
		size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *second = rows[(i + 1) % 3];
		int letter = tolower((u8)typed[i - 1]);

		row[0] = i;
		for (size_t j = 1; j <= len; j++) {
			row[j] = MIN(above[j - 1] + (letter != name[j - 1]),
				     MIN(above[j], row[j - 1]) + 1);
			if (i > 1 && j > 1 && letter == name[j - 2] &&
			    tolower((u8)typed[i - 2]) == name[j - 1])
				row[j] = MIN(row[j], second[j - 2] + 1);
		}
	}
	return rows[(i - 1) % 3][len];
}

const struct setting *setting_find_alike(const char *name)
{
	const struct setting *best = NULL;
	size_t fewest = SIZE_MAX, len = strlen(name);

	for (const struct setting *each = table; each < table + ARRAY_SIZE(table); each++) {
		size_t slips = count_slips(name, each->name);
		bool is_cut_short = len >= 5 && strncasecmp(name, each->name, len) == 0;

		if (slips < fewest && (slips <= (strlen(each->name) + 1) / 4 || is_cut_short)) {
			best = each;
			fewest = slips;
		}
	}
	return best;
}

enum guard setting_guard(const struct setting *setting)
{
	return setting ? setting->guard : GUARD_NONE;
}

/* Lists in Unicode need no encoding, so settings that name an unknown one may be in use. */
bool setting_is_dispensable(const struct setting *setting)
{
	return setting->parse == parse_encoding;
}

void setting_point_out(const struct setting *setting, enum section section, char *text, size_t size)
{
	static const char *const places[] = {
		[SECTION_PUBSCAN] = "[pubscan]",
		[SECTION_DEFAULTS | SECTION_SCANNER] = "[defaults] or [scanner NAME]",
		[SECTION_SCANNER] = "[scanner NAME]",
		[SECTION_SUPPLIER] = "[supplier NAME]",
	};

	if (setting_find(section, setting->name))
		snprintf(text, size, "write '%s'", setting->name);
	else
		snprintf(text, size, "put '%s' under %s", setting->name, places[setting->sections]);
}

bool setting_parse(const struct setting *setting, const char *value, void *target)
{
	void *field = (char *)target + setting->offset;

	if (setting->parse)
		return setting->parse(value, field);
	if (!setting->words)
		return setting_parse_number(value, setting->min, setting->max, field);
	for (const struct word *word = setting->words; word->text; word++) {
		if (strcasecmp(word->text, value) == 0) {
			*(unsigned int *)field = word->value;
			return true;
		}
	}
	return false;
}

const char *setting_text(const struct setting *setting, const void *target)
{
	return (const char *)target + setting->offset;
}

bool setting_takes(const struct setting *setting, const char *value)
{
	union {
		struct settings shop;
		struct scanner_settings scanner;
		struct supplier_settings supplier;
	} scratch;

	return setting_parse(setting, value, &scratch);
}

static void append_choice(char *text, size_t size, const char *choice)
{
	size_t len = strlen(text);

	snprintf(text + len, size - len, "%s%s", len ? ", " : "one of ", choice);
}

size_t setting_value_len(const struct setting *setting, const char *value)
{
	bool may_hold_hash = setting->parse == parse_path || setting->parse == parse_escaped;
	const char *quote = *value == '"' ? strchr(value + 1, '"') : NULL;
	size_t len = strlen(value);

	/* These are typed or scanned as they stand. */
	if (setting->parse == parse_template || setting->parse == parse_affix)
		return len;
	may_hold_hash |= setting->parse == parse_local_codes || setting->parse == parse_columns ||
			 setting->parse == parse_name || setting->parse == parse_reference;
	for (const char *at = quote ?: value; *at; at++) {
		const char *after = at + strspn(at, " \t");

		if (after > at && *after == '#' && (!may_hold_hash || strchr(" \t", after[1])))
			return at - value;
	}
	return len;
}

void setting_explain(const struct setting *setting, const char *value, char *text, size_t size)
{
	char fault[TEMPLATE_FAULT_SIZE];
	bool has_fault = setting->parse == parse_template && !template_check(value, fault);

	snprintf(text, size, "%s cannot be '%s'%s%s", setting->name, value, has_fault ? ": " : "",
		 has_fault ? fault : "");
}

void setting_describe(const struct setting *setting, char *text, size_t size)
{
	*text = '\0';
	if (setting->parse)
		snprintf(text, size, "%s",
			 setting->expected ?: pubscan_options_expected(setting->name));
	else if (!setting->words)
		snprintf(text, size, "a whole number from %u to %u", setting->min, setting->max);
	else
		for (const struct word *word = setting->words; word->text; word++)
			append_choice(text, size, word->text);
}
