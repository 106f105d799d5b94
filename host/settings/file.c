// SPDX-License-Identifier: MIT
#include "file.h"

#include <errno.h>
#include <ini.h>
#include <string.h>

#include "core/common/date_text.h"
#include "host/common/textfile.h"
#include "doubts.h"

#define SEEN_MAX 32
#define UNKNOWN_REMEDY "see pubscan.conf(5), or upgrade pubscan if a later version has it"

/* Beside those of enum section. */
#define SECTION_NONE 0
#define SECTION_WRONG (-1)
#define SECTION_OTHER_PASS (-2)

/* Of a scanner's or supplier's section: its last header, and the guards that are in doubt. */
struct section_state {
	struct place header;
	unsigned int guards;
};

struct parser {
	struct settings *settings;
	struct remarks remarks;
	bool lacks_memory;
	/* A struct section_state for each of the settings' own. */
	struct buffer scanners, suppliers;
	/* The guards that are in doubt outside any scanner's section. */
	unsigned int guards;

	/* The files are read twice, so that [defaults] applies wherever it stands. */
	bool scanners_pass;
	struct place at;
	bool line_is_used;
	int section;
	void *target;
	const struct setting *seen[SEEN_MAX];
	size_t n_seen;
};

static const struct scanner_settings built_in = {
	.template = "{gtin}\\n",
	.layout = "us",
	.idle_ms = 250,
	.addon_wait_ms = ADDON_WAIT_MS_DEFAULT,
	.line = { .speed = 9600, .data_bits = 8, .stop_bits = 1 },
};

/* Each takes a remedy, and a format for the cause. */
#define report_at(parser, place, ...)           \
	((parser)->settings->is_partial = true, \
	 remarks_tell(&(parser)->remarks, false, place, __VA_ARGS__))
#define report_fault(parser, ...) report_at(parser, (parser)->at, __VA_ARGS__)
#define report_harmless(parser, ...) \
	remarks_tell(&(parser)->remarks, false, (parser)->at, __VA_ARGS__)

static struct section_state *state_at(const struct buffer *states, size_t index)
{
	return (struct section_state *)states->bytes + index;
}

static void refuse_name(struct parser *parser, const char *name)
{
	const struct setting *alike = setting_find_alike(name);
	char remedy[2 * SETTING_MAX];

	if (alike) {
		setting_point_out(alike, parser->section, remedy, sizeof(remedy));
		report_fault(parser, remedy, "this section has no setting '%s'", name);
	} else {
		report_harmless(parser, UNKNOWN_REMEDY,
				"this section has no setting '%s', so the line is left out", name);
	}
}

static int take_value(void *data, const char *section, const char *name, const char *value)
{
	struct parser *parser = data;
	const struct setting *setting = setting_find(parser->section, name);
	char remedy[2 * SETTING_MAX] = "use ", unquoted[SETTING_MAX], cause[CAUSE_SIZE];
	size_t len, quoted;

	(void)section;
	if (parser->section == SECTION_NONE) {
		report_fault(parser, "put it under [pubscan], [defaults] or [scanner NAME]",
			     "'%s' stands before any section", name);
		return 1;
	}
	if (!setting) {
		refuse_name(parser, name);
		return 1;
	}
	for (size_t i = 0; i < parser->n_seen; i++) {
		if (parser->seen[i] == setting) {
			report_fault(parser, "remove one of the two",
				     "'%s' is set twice in this section", name);
			return 1;
		}
	}
	parser->seen[parser->n_seen++] = setting;
	len = setting_value_len(setting, value);
	quoted = len >= 2 && value[0] == '"' && value[len - 1] == '"';
	snprintf(unquoted, sizeof(unquoted), "%.*s", (int)(len - 2 * quoted), value + quoted);
	parser->line_is_used = setting_parse(setting, unquoted, parser->target);
	if (parser->line_is_used) {
		remarks_on_value(&parser->remarks, parser->settings, name, parser->at);
		return 1;
	}
	setting_explain(setting, unquoted, cause, sizeof(cause));
	setting_describe(setting, remedy + 4, sizeof(remedy) - 4);
	parser->line_is_used = setting_is_dispensable(setting);
	if (parser->line_is_used)
		report_harmless(parser, remedy, "%s, so the line is left out", cause);
	else
		report_fault(parser, remedy, "%s", cause);
	return 1;
}

/* Makes room for one more of the @sections, which have this @size, and for its state. */
static void *grow_sections(struct parser *parser, void *sections, size_t size,
			   struct buffer *states)
{
	size_t count = states->len / sizeof(struct section_state);
	struct section_state state = { 0 };
	void *grown = buffer_append(states, &state, sizeof(state)) < 0 ?
			      NULL :
			      reallocarray(sections, count + 1, size);

	parser->lacks_memory |= !grown;
	return grown;
}

/* A later file may go on with a section. False if this file has had it already. */
static bool reopen(struct parser *parser, struct section_state *state)
{
	if (state->header.path == parser->at.path)
		return false;
	state->header = parser->at;
	return true;
}

static void begin_scanner(struct parser *parser, const char *name)
{
	struct settings *settings = parser->settings;
	const struct scanner_settings *known = settings_find(settings, name);
	size_t index = known ? (size_t)(known - settings->scanners) : settings->n_scanners;
	struct scanner_settings *grown;

	if (!settings_is_name(name)) {
		report_fault(parser, "use 1 to 32 of A-Z a-z 0-9 . _ -, as in [scanner till]",
			     "'%s' cannot name a scanner", name);
		return;
	}
	if (!known) {
		grown = grow_sections(parser, settings->scanners, sizeof(*grown),
				      &parser->scanners);
		if (!grown)
			return;
		settings->scanners = grown;
		grown[settings->n_scanners++] = settings->defaults;
		snprintf(grown[index].name, sizeof(grown->name), "%s", name);
	}
	if (!reopen(parser, state_at(&parser->scanners, index))) {
		report_fault(parser, "merge the two, or rename one", "[scanner %s] stands twice",
			     name);
		return;
	}
	parser->target = &settings->scanners[index];
	parser->section = SECTION_SCANNER;
}

static void begin_supplier(struct parser *parser, const char *name)
{
	static const char remedy[] = "give each supplier one section, as in [supplier City News]";
	struct settings *settings = parser->settings;
	const struct supplier_settings *known = settings_find_supplier(settings, name);
	size_t index = known ? (size_t)(known - settings->suppliers) : settings->n_suppliers;
	struct supplier_settings *grown;

	if (!*name) {
		report_fault(parser, remedy, "[supplier ] has no name");
		return;
	}
	if (!known) {
		grown = grow_sections(parser, settings->suppliers, sizeof(*grown),
				      &parser->suppliers);
		if (!grown)
			return;
		settings->suppliers = grown;
		grown[settings->n_suppliers++] = (struct supplier_settings){ 0 };
		snprintf(grown[index].name, sizeof(grown->name), "%s", name);
	}
	if (!reopen(parser, state_at(&parser->suppliers, index))) {
		report_fault(parser, remedy, "[supplier %s] stands twice", name);
		return;
	}
	parser->target = &settings->suppliers[index];
	parser->section = SECTION_SUPPLIER;
}

/* Headers are read here, because inih says nothing of a section that is empty. */
static void begin_section(struct parser *parser, char *header)
{
	static const char remedy[] = "use [pubscan], [defaults], [scanner NAME] or [supplier NAME]";
	char *close = strchr(header, ']'), *title;
	bool is_scanner;

	if (close)
		*close = '\0';
	title = textfile_trim(header + 1);
	is_scanner = close && strncasecmp(title, "scanner", 7) == 0 && strchr(" \t", title[7]);
	parser->section = SECTION_WRONG;
	parser->n_seen = 0;
	if (is_scanner != parser->scanners_pass) {
		parser->section = SECTION_OTHER_PASS;
	} else if (is_scanner) {
		begin_scanner(parser, textfile_trim(title + 7));
	} else if (!close) {
		report_fault(parser, remedy, "[%s has no closing bracket", title);
	} else if (strncasecmp(title, "supplier", 8) == 0 && strchr(" \t", title[8])) {
		begin_supplier(parser, textfile_trim(title + 8));
	} else if (strcasecmp(title, "pubscan") == 0) {
		parser->section = SECTION_PUBSCAN;
		parser->target = parser->settings;
	} else if (strcasecmp(title, "defaults") == 0) {
		parser->section = SECTION_DEFAULTS;
		parser->target = &parser->settings->defaults;
	} else {
		report_harmless(parser, remedy, "there is no section [%s]", title);
	}
}

/* An unknown section that has one of our settings is a slip too, and no later version's. */
static void weigh_unused_line(struct parser *parser, char *line)
{
	const struct scanner_settings *scanner = parser->target;
	const struct setting *meant;
	enum guard guard;

	line[strcspn(line, " \t=:")] = '\0';
	meant = setting_find_alike(line);
	guard = setting_guard(meant);
	parser->settings->is_partial |= meant != NULL;
	if (parser->section == SECTION_SCANNER && !(guard & (GUARD_CARDS | GUARD_FORGETTING)))
		state_at(&parser->scanners, scanner - parser->settings->scanners)->guards |= guard;
	else
		parser->guards |= guard;
}

static void parse_line(struct parser *parser, const char *line)
{
	if (strlen(line) >= SETTING_MAX - 3)
		report_fault(parser, "shorten it", "the line is longer than %d bytes",
			     SETTING_MAX - 4);
	else if (ini_parse_string(line, take_value, parser) != 0)
		report_fault(parser, "write name = value, or start a comment with #",
			     "'%s' is not a setting", line);
}

static void take_line(struct parser *parser, char *line)
{
	if (*line == '[') {
		begin_section(parser, line);
	} else if (parser->section != SECTION_OTHER_PASS && !strchr("#;", *line)) {
		parser->line_is_used = false;
		if (parser->section != SECTION_WRONG)
			parse_line(parser, line);
		if (!parser->line_is_used)
			weigh_unused_line(parser, line);
	}
}

static void read_pass(struct parser *parser, const struct settings_texts *texts, bool scanners_pass)
{
	parser->scanners_pass = scanners_pass;
	for (struct settings_text file = { 0 }; settings_texts_next(texts, &file);) {
		CLEANUP(freep) char *copy = strdup(file.text);
		char *rest = copy, *line;

		parser->lacks_memory |= !copy;
		parser->section = scanners_pass ? SECTION_OTHER_PASS : SECTION_NONE;
		parser->at = (struct place){ file.path, 1 };
		for (; !parser->lacks_memory && (line = textfile_line(&rest)); parser->at.line++)
			take_line(parser, line);
	}
	if (parser->guards & GUARD_KEYBOARD) {
		parser->settings->defaults.keyboard = KEYBOARD_OFF;
		for (size_t i = 0; i < parser->settings->n_scanners; i++)
			parser->settings->scanners[i].keyboard = KEYBOARD_OFF;
	}
	parser->guards &= ~GUARD_KEYBOARD;
}

static void finish_scanners(struct parser *parser)
{
	struct settings *settings = parser->settings;
	size_t kept = 0;

	for (size_t i = 0; i < settings->n_scanners; i++) {
		struct section_state *state = state_at(&parser->scanners, i);
		struct scanner_settings scanner = settings->scanners[i];

		/* Such a section would match every keyboard. */
		if (!*scanner.usb && !*scanner.serial_number && !*scanner.port &&
		    !(state->guards & GUARD_DEVICE)) {
			report_at(parser, state->header, "add usb, serial or port",
				  "[scanner %s] does not say which device it is", scanner.name);
			state->guards |= GUARD_DEVICE;
		}
		if (doubts_guard_scanner(settings, &scanner, state->guards))
			settings->scanners[kept++] = scanner;
	}
	settings->n_scanners = kept;
}

static void gather_supplier_rules(struct parser *parser)
{
	struct settings *settings = parser->settings;

	for (size_t i = 0; i < settings->n_suppliers; i++) {
		const struct supplier_settings *supplier = &settings->suppliers[i];
		size_t len = strlen(settings->supplier_rules), room = SUPPLIER_RULES_SIZE - len;

		if ((!*supplier->aliases && !*supplier->dates) ||
		    (size_t)snprintf(settings->supplier_rules + len, room, "%s\t%u\t%s\n",
				     supplier->name, date_text_order(supplier->dates),
				     supplier->aliases) < room)
			continue;
		settings->supplier_rules[len] = '\0';
		report_at(parser, state_at(&parser->suppliers, i)->header, "remove some",
			  "the suppliers' names and aliases take more than %d bytes",
			  SUPPLIER_RULES_SIZE);
	}
}

static void finish(struct parser *parser)
{
	finish_scanners(parser);
	gather_supplier_rules(parser);
	doubts_guard_cards(parser->settings, parser->guards);
	remarks_on_whole(&parser->remarks, parser->settings);
}

int settings_parse(struct settings **settings, const struct settings_texts *texts,
		   const struct settings_reporter *reporter)
{
	struct parser parser = { .settings = calloc(1, sizeof(**settings)),
				 .remarks.reporter = reporter };

	if (!parser.settings)
		return -ENOMEM;
	parser.settings->defaults = built_in;
	parser.settings->infer_periodicity = true;
	parser.settings->hash = settings_texts_hash(texts);
	parser.settings->is_partial = texts->error;
	/* Nothing shows what a file that cannot be read says. Only silence would stop a till. */
	if (texts->error)
		parser.guards = GUARD_CARDS | GUARD_FORGETTING;
	read_pass(&parser, texts, false);
	read_pass(&parser, texts, true);
	if (parser.lacks_memory) {
		settings_free(parser.settings);
	} else {
		finish(&parser);
		*settings = parser.settings;
	}
	free(parser.scanners.bytes);
	free(parser.suppliers.bytes);
	return parser.lacks_memory ? -ENOMEM : 0;
}

int settings_examine(struct settings **settings, struct settings_texts *texts, const char *path,
		     const struct settings_reporter *reporter)
{
	settings_texts_read(texts, path, reporter->report, reporter->data);
	settings_note_idle_files(path, reporter->note, reporter->data);
	return settings_parse(settings, texts, reporter);
}

int settings_load(struct settings **settings, const char *path, pubscan_problem_fn report,
		  void *data)
{
	CLEANUP(settings_texts_clear) struct settings_texts texts = { 0 };
	CLEANUP(settings_freep) struct settings *made = NULL;

	settings_texts_read(&texts, path, report, data);
	TRY(settings_parse(&made, &texts, &(struct settings_reporter){ report, NULL, data }));
	if (made->is_partial)
		return texts.error ?: -EINVAL;
	*settings = made;
	made = NULL;
	return 0;
}
