// SPDX-License-Identifier: MIT
#include "settings.h"

#include <string.h>

#include "core/common/words.h"

bool settings_is_name(const char *name)
{
	size_t len = strspn(name, SCANNER_NAME_CHARACTERS);

	return len && len <= SCANNER_NAME_MAX && !name[len];
}

const struct scanner_settings *settings_find(const struct settings *settings, const char *name)
{
	for (size_t i = 0; i < settings->n_scanners; i++)
		if (strcmp(settings->scanners[i].name, name) == 0)
			return &settings->scanners[i];
	return NULL;
}

const struct scanner_settings *settings_for_id(const struct settings *settings, const char *id)
{
	return settings_find(settings, id) ?: &settings->defaults;
}

const struct supplier_settings *settings_find_supplier(const struct settings *settings,
						       const char *name)
{
	for (size_t i = 0; i < settings->n_suppliers; i++)
		if (words_same(settings->suppliers[i].name, name))
			return &settings->suppliers[i];
	return NULL;
}

const char *settings_template(const struct scanner_settings *settings, const char *kind)
{
	if (*settings->template_book && strcmp(kind, "book") == 0)
		return settings->template_book;
	if (*settings->template_serial && strcmp(kind, "serial") == 0)
		return settings->template_serial;
	return settings->template;
}

void settings_free(struct settings *settings)
{
	if (!settings)
		return;
	free(settings->scanners);
	free(settings->suppliers);
	free(settings);
}
