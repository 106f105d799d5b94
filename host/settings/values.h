/* SPDX-License-Identifier: MIT */
/* The settings one by one: their names, and the values that each takes. */
#ifndef HOST_SETTINGS_VALUES_H
#define HOST_SETTINGS_VALUES_H

#include "settings.h"

enum section {
	SECTION_PUBSCAN = 1,
	SECTION_DEFAULTS = 2,
	SECTION_SCANNER = 4,
	SECTION_SUPPLIER = 8,
};

/* What is at stake if a line with a setting cannot be used. */
enum guard {
	GUARD_NONE = 0,
	GUARD_KEYBOARD = 1,
	GUARD_IGNORING = 2,
	/* Its section might be taken for a real keyboard's. */
	GUARD_DEVICE = 4,
	GUARD_CARDS = 8,
	GUARD_FORGETTING = 16,
};

struct setting;

/* NULL if @section has no such setting. */
const struct setting *setting_find(enum section section, const char *name);

/* The setting of any section that @name is, or looks like a slip for; or NULL. */
const struct setting *setting_find_alike(const char *name);

/* Writes how to mend a line in @section that was meant to be this @setting. */
void setting_point_out(const struct setting *setting, enum section section, char *text,
		       size_t size);

/* @setting may be NULL. */
enum guard setting_guard(const struct setting *setting);

/* Whether a wrong value costs only its own line. */
bool setting_is_dispensable(const struct setting *setting);

/* The length of @value without a comment after it. */
size_t setting_value_len(const struct setting *setting, const char *value);

/* @target is the section's struct, such as scanner_settings. A wrong value leaves it alone. */
bool setting_parse(const struct setting *setting, const char *value, void *target);

/* The value of one that is text. */
const char *setting_text(const struct setting *setting, const void *target);

bool setting_takes(const struct setting *setting, const char *value);

bool setting_parse_number(const char *value, unsigned int min, unsigned int max,
			  unsigned int *field);

/* Writes why @setting does not take @value. */
void setting_explain(const struct setting *setting, const char *value, char *text, size_t size);

/* Writes what @setting takes, for an error message. */
void setting_describe(const struct setting *setting, char *text, size_t size);

#endif
