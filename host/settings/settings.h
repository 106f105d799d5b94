/* SPDX-License-Identifier: MIT */
/* The settings, once they are read from pubscan.conf and its drop-ins. */
#ifndef HOST_SETTINGS_SETTINGS_H
#define HOST_SETTINGS_SETTINGS_H

#include <pubscan.h>

#include "core/stream/record.h"
#include "host/common/util.h"
#include "host/device/port.h"

#define SETTINGS_PATH SYSCONFDIR "/pubscan/pubscan.conf"
#define TITLES_PATH SYSCONFDIR "/pubscan/titles.csv"
#define DELIVERIES_PATH SYSCONFDIR "/pubscan/deliveries"

#define ADDON_WAIT_MS_DEFAULT 80
#define SETTING_MAX 200
/* For the paths of title lists, of which flags can give several. */
#define LIST_PATHS_SIZE 4096
#define SUPPLIER_RULES_SIZE 8192
#define SETTINGS_SIZE_MAX (1024 * 1024UL)
#define SCANNER_NAME_MAX 32
#define SCANNER_NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-"

enum keyboard_mode {
	KEYBOARD_PASS,
	KEYBOARD_OFF,
	KEYBOARD_RETYPE,
};

/* The values of scanner_settings.code_id. */
enum code_id {
	CODE_ID_NONE,
	CODE_ID_ANY,
	CODE_ID_ZEBRA,
	CODE_ID_HONEYWELL,
	CODE_ID_DATALOGIC,
};

struct scanner_settings {
	/* The NAME of [scanner NAME]; empty in [defaults]. */
	char name[SCANNER_NAME_MAX + 1];
	/* Which devices are meant. What is empty or 0 does not narrow the choice. */
	char usb[SETTING_MAX];
	char serial_number[SETTING_MAX];
	char port[SETTING_MAX];
	unsigned int transport;

	unsigned int ignore;
	unsigned int keyboard;
	char template[SETTING_MAX];
	char template_book[SETTING_MAX];
	char template_serial[SETTING_MAX];
	char layout[SETTING_MAX];
	/* PUBSCAN_SCAN_CONVERTS_* */
	unsigned int conversion;
	unsigned int code_id;
	unsigned int code_id_after;
	unsigned int terminated;
	unsigned int idle_ms;
	unsigned int addon_wait_ms;
	struct pubscan_affix prefix;
	struct pubscan_affix suffix;
	struct line_settings line;
};

/* The orders of a returns note's lines. Tallies store these words. */
#define ORDER_TITLES "titles"
#define ORDER_ROWS "rows"

struct supplier_settings {
	char name[SETTING_MAX];
	char account[SETTING_MAX];
	char aliases[SETTING_MAX];
	char dates[SETTING_MAX];
	char order[SETTING_MAX];
	char language[SETTING_MAX];
};

struct settings {
	/* From [pubscan]; empty where not set. */
	char titles[LIST_PATHS_SIZE];
	char deliveries[SETTING_MAX];
	char encoding[SETTING_MAX];
	char columns[SETTING_MAX];
	char ranges[SETTING_MAX];
	char profile[SETTING_MAX];
	char local_codes[SETTING_MAX];
	char dates[SETTING_MAX];
	char sheet[SETTING_MAX];
	/* What the sections [supplier NAME] say of their notes, as in core/deliveries/suppliers.h.
	 */
	char supplier_rules[SUPPLIER_RULES_SIZE];
	char desktop_layout[SETTING_MAX];
	unsigned int infer_periodicity;
	char shop[SETTING_MAX];
	char shop_address[SETTING_MAX];
	char reference[SETTING_MAX];
	char tally[SETTING_MAX];
	char site[SETTING_MAX];
	char language[SETTING_MAX];
	unsigned int module_is_optional;
	/* 0 for never. */
	unsigned int forget_text_seconds;

	/* From settings_texts_hash(). */
	u64 hash;
	/* Their files have a fault, so these are what could be used of them. */
	bool is_partial;
	/* And what could not may have told which codes are cards. */
	bool cards_in_doubt;

	struct scanner_settings defaults;
	struct scanner_settings *scanners;
	size_t n_scanners;
	struct supplier_settings *suppliers;
	size_t n_suppliers;
};

void settings_free(struct settings *settings);
DEFINE_CLEANUP(struct settings *, settings_free)

/* The section [scanner @name], or NULL. */
const struct scanner_settings *settings_find(const struct settings *settings, const char *name);
/* The same, or else the defaults: for a scanner that has gone, whose id is all that is known. */
const struct scanner_settings *settings_for_id(const struct settings *settings, const char *id);
/* The section [supplier @name], whatever its case and accents, or NULL. */
const struct supplier_settings *settings_find_supplier(const struct settings *settings,
						       const char *name);

/* The template for an event of this `kind`. */
const char *settings_template(const struct scanner_settings *settings, const char *kind);

bool settings_is_name(const char *name);

#endif
