// SPDX-License-Identifier: MIT
#include "settings.h"

#include <string.h>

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

void settings_free(struct settings *settings)
{
	if (settings)
		free(settings->scanners);
	free(settings);
}
