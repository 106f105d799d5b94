// SPDX-License-Identifier: MIT
#include "file.h"

#include <errno.h>
#include <ini.h>
#include <stdarg.h>
#include <string.h>

#include "core/common/date_text.h"
#include "host/common/textfile.h"
#include "values.h"

#define SEEN_MAX 32
#define CAUSE_SIZE (3 * SETTING_MAX)

struct parser {
	struct settings *settings;
	const char *path;
	pubscan_problem_fn report;
	void *data;
	int error;

	/* The file is read twice, so that [defaults] applies wherever it stands. */
	bool scanners_pass;
	unsigned long line;
	/* 0 before the first section; -1 in one that is wrong, or for the other pass. */
	int section;
	unsigned long section_line;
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

PRINTF(4, 5)
static void report_fault(struct parser *parser, unsigned long line, const char *remedy,
			 const char *format, ...)
{
	char cause[CAUSE_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	parser->error = -EINVAL;
	if (parser->report)
		parser->report(parser->data, parser->path, line, cause, remedy);
}

static int take_value(void *data, const char *section, const char *name, const char *value)
{
	struct parser *parser = data;
	const struct setting *setting = setting_find(parser->section, name);
	char remedy[2 * SETTING_MAX] = "use ", unquoted[SETTING_MAX];
	size_t len, quoted;

	(void)section;
	if (!parser->section) {
		report_fault(parser, parser->line,
			     "put it under [pubscan], [defaults] or [scanner NAME]",
			     "'%s' stands before any section", name);
		return 1;
	}
	if (!setting) {
		setting_list(parser->section, remedy + 4, sizeof(remedy) - 4);
		report_fault(parser, parser->line, remedy, "this section has no setting '%s'",
			     name);
		return 1;
	}
	for (size_t i = 0; i < parser->n_seen; i++) {
		if (parser->seen[i] == setting) {
			report_fault(parser, parser->line, "remove one of the two",
				     "'%s' is set twice in this section", name);
			return 1;
		}
	}
	parser->seen[parser->n_seen++] = setting;
	len = setting_value_len(setting, value);
	quoted = len >= 2 && value[0] == '"' && value[len - 1] == '"';
	snprintf(unquoted, sizeof(unquoted), "%.*s", (int)(len - 2 * quoted), value + quoted);
	value = unquoted;
	if (!setting_parse(setting, value, parser->target)) {
		char cause[CAUSE_SIZE];

		setting_explain(setting, value, cause, sizeof(cause));
		setting_describe(setting, remedy + 4, sizeof(remedy) - 4);
		report_fault(parser, parser->line, remedy, "%s", cause);
	}
	return 1;
}

static void add_supplier_rule(struct parser *parser, const struct supplier_settings *supplier)
{
	char *rules = parser->settings->supplier_rules;
	size_t len = strlen(rules), room = SUPPLIER_RULES_SIZE - len;

	if ((size_t)snprintf(rules + len, room, "%s\t%u\t%s\n", supplier->name,
			     date_text_order(supplier->dates), supplier->aliases) >= room)
		report_fault(parser, parser->section_line, "remove some",
			     "the suppliers' names and aliases take more than %d bytes",
			     SUPPLIER_RULES_SIZE);
}

static void end_section(struct parser *parser)
{
	const struct scanner_settings *scanner = parser->target;
	const struct supplier_settings *supplier;

	/* Such a section would match every keyboard. */
	if (parser->section == SECTION_SCANNER && !parser->error && !*scanner->usb &&
	    !*scanner->serial_number && !*scanner->port)
		report_fault(parser, parser->section_line, "add usb, serial or port",
			     "[scanner %s] does not say which device it is", scanner->name);
	supplier = parser->section == SECTION_SUPPLIER ? parser->target : NULL;
	if (supplier && (*supplier->aliases || *supplier->dates))
		add_supplier_rule(parser, supplier);
	parser->section = -1;
	parser->section_line = parser->line;
	parser->n_seen = 0;
}

static void begin_scanner(struct parser *parser, const char *name)
{
	struct settings *settings = parser->settings;
	struct scanner_settings *scanners;

	if (!settings_is_name(name)) {
		report_fault(parser, parser->line,
			     "use 1 to 32 of A-Z a-z 0-9 . _ -, as in [scanner till]",
			     "'%s' cannot name a scanner", name);
		return;
	}
	if (settings_find(settings, name)) {
		report_fault(parser, parser->line, "merge the two, or rename one",
			     "[scanner %s] stands twice", name);
		return;
	}
	scanners = reallocarray(settings->scanners, settings->n_scanners + 1, sizeof(*scanners));
	if (!scanners) {
		report_fault(parser, parser->line, NULL, "out of memory");
		return;
	}
	settings->scanners = scanners;
	scanners += settings->n_scanners++;
	*scanners = settings->defaults;
	snprintf(scanners->name, sizeof(scanners->name), "%s", name);
	parser->target = scanners;
	parser->section = SECTION_SCANNER;
}

static void begin_supplier(struct parser *parser, const char *name)
{
	struct settings *settings = parser->settings;
	struct supplier_settings *suppliers;

	if (!*name || settings_find_supplier(settings, name)) {
		report_fault(parser, parser->line,
			     "give each supplier one section, as in [supplier City News]",
			     "[supplier %s] %s", name, *name ? "stands twice" : "has no name");
		return;
	}
	suppliers =
		reallocarray(settings->suppliers, settings->n_suppliers + 1, sizeof(*suppliers));
	if (!suppliers) {
		report_fault(parser, parser->line, NULL, "out of memory");
		return;
	}
	settings->suppliers = suppliers;
	suppliers += settings->n_suppliers++;
	*suppliers = (struct supplier_settings){ 0 };
	snprintf(suppliers->name, sizeof(suppliers->name), "%s", name);
	parser->target = suppliers;
	parser->section = SECTION_SUPPLIER;
}

/* Headers are read here, because inih says nothing of a section that is empty. */
static void begin_section(struct parser *parser, char *header)
{
	char *close = strchr(header, ']'), *title;

	end_section(parser);
	if (close)
		*close = '\0';
	title = textfile_trim(header + 1);
	if (close && strncasecmp(title, "scanner", 7) == 0 && strchr(" \t", title[7])) {
		if (parser->scanners_pass)
			begin_scanner(parser, textfile_trim(title + 7));
	} else if (parser->scanners_pass) {
		return;
	} else if (close && strncasecmp(title, "supplier", 8) == 0 && strchr(" \t", title[8])) {
		begin_supplier(parser, textfile_trim(title + 8));
	} else if (close && strcasecmp(title, "pubscan") == 0) {
		parser->section = SECTION_PUBSCAN;
		parser->target = parser->settings;
	} else if (close && strcasecmp(title, "defaults") == 0) {
		parser->section = SECTION_DEFAULTS;
		parser->target = &parser->settings->defaults;
	} else {
		report_fault(parser, parser->line,
			     "use [pubscan], [defaults], [scanner NAME] or [supplier NAME]",
			     close ? "there is no section [%s]" : "[%s has no closing bracket",
			     title);
	}
}

static void take_line(struct parser *parser, char *line)
{
	if (*line == '[')
		begin_section(parser, line);
	else if (parser->section < 0 || *line == '#' || *line == ';')
		return;
	else if (strlen(line) >= SETTING_MAX - 3)
		report_fault(parser, parser->line, NULL, "the line is longer than %d bytes",
			     SETTING_MAX - 4);
	else if (ini_parse_string(line, take_value, parser) != 0)
		report_fault(parser, parser->line, "write name = value, or start a comment with #",
			     "'%s' is not a setting", line);
}

static void read_pass(struct parser *parser, const char *text, bool scanners_pass)
{
	CLEANUP(freep) char *copy = strdup(text);
	char *rest = copy, *line;

	if (!copy)
		report_fault(parser, 0, NULL, "out of memory");
	parser->scanners_pass = scanners_pass;
	parser->section = scanners_pass ? -1 : 0;
	for (parser->line = 1; (line = textfile_line(&rest)); parser->line++)
		take_line(parser, line);
	end_section(parser);
}

int settings_load(struct settings **settings, const char *path, pubscan_problem_fn report,
		  void *data)
{
	struct parser parser = { .path = path ?: SETTINGS_PATH, .report = report, .data = data };
	CLEANUP(freep) char *text = NULL;
	int r = textfile_read(parser.path, SETTINGS_SIZE_MAX, &text);

	if (r < 0 && (path || r != -ENOENT)) {
		report_fault(&parser, 0, NULL, "%s", textfile_strerror(r));
		return r;
	}
	parser.settings = calloc(1, sizeof(*parser.settings));
	if (!parser.settings)
		return -ENOMEM;
	parser.settings->defaults = built_in;
	parser.settings->infer_periodicity = true;
	read_pass(&parser, text ?: "", false);
	read_pass(&parser, text ?: "", true);
	if (parser.error)
		settings_free(parser.settings);
	else
		*settings = parser.settings;
	return parser.error;
}
