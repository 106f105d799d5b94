// SPDX-License-Identifier: MIT
#include "preferences.h"

#include "core/common/words.h"
#include "core/deliveries/suppliers.h"
#include "host/settings/values.h"
#include "core/publication/options.h"
#include "core/deliveries/store.h"

const char *const *preferences_names(const char *supplier)
{
	static const char *const shop[] = { "shop", "shop_address", "language", "site", NULL };
	static const char *const suppliers[] = { "account", "language", "order", NULL };

	return *supplier ? suppliers : shop;
}

static const struct setting *setting_of(struct preference which)
{
	for (const char *const *name = preferences_names(which.supplier); *name; name++)
		if (strcmp(*name, which.name) == 0)
			return setting_find(*which.supplier ? SECTION_SUPPLIER : SECTION_PUBSCAN,
					    *name);
	return NULL;
}

static const char *value_in_file(const struct settings *settings, struct preference which)
{
	const struct setting *setting = setting_of(which);
	const void *section = settings;

	if (*which.supplier)
		section = settings_find_supplier(settings, which.supplier);
	return setting && section ? setting_text(setting, section) : "";
}

/* Since it was stored, its name may have become another's alias. */
static bool is_same_supplier(const struct settings *settings, const char *stored, const char *name)
{
	char own[SUPPLIER_SIZE];

	if (!*stored || !*name)
		return !*stored && !*name;
	return words_same(stored, name) ||
	       (suppliers_find(settings->supplier_rules, stored, own, &(unsigned int){ 0 }) &&
		words_same(own, name));
}

int preferences_get(struct tally *tally, const struct settings *settings, struct preference which,
		    char value[SETTING_MAX])
{
	const char *in_file = value_in_file(settings, which);
	CLEANUP(sqlite3_resetp) sqlite3_stmt *row = NULL;

	snprintf(value, SETTING_MAX, "%s", in_file);
	TRY(sql_query(&tally->sql, &row,
		      "SELECT supplier, value FROM preferences WHERE name = ? AND replaced = ? "
		      "ORDER BY rowid",
		      "tt", which.name, in_file));
	while (TRY(sql_step(&tally->sql, row)))
		if (is_same_supplier(settings, sql_text(row, 0), which.supplier))
			snprintf(value, SETTING_MAX, "%s", sql_text(row, 1));
	return 0;
}

static bool is_one_line(const char *text)
{
	for (const char *end = text + strlen(text); text < end;) {
		uint32_t c = text_next(&text, end);

		if (c == TEXT_MALFORMED || text_is_control(c))
			return false;
	}
	return true;
}

bool preferences_take(struct preference which, const char *value)
{
	const struct setting *setting = setting_of(which);

	return setting && is_one_line(value) && (!*value || setting_takes(setting, value));
}

int preferences_set(struct tally *tally, const struct settings *settings, struct preference which,
		    const char *value)
{
	TRY(tally_begin(tally));
	return sql_end(&tally->sql,
		       (int)sql_run(&tally->sql, "REPLACE INTO preferences VALUES (?, ?, ?, ?)",
				    "tttt", which.supplier, which.name, value,
				    value_in_file(settings, which)));
}

static int store_site(struct tally *tally, enum site site)
{
	tally->site = site;
	return (int)sql_run(&tally->sql,
			    "REPLACE INTO preferences (supplier, name, value, replaced) "
			    "VALUES ('', 'site', ?, '')",
			    "t", site == SITE_LIBRARY ? "library" : "shop");
}

/* Copies that came in with no note may be a library's, which was then given one. */
int site_read(struct tally *tally, const struct settings *settings, bool may_settle)
{
	char value[SETTING_MAX];

	TRY(preferences_get(tally, settings, (struct preference){ "", "site" }, value));
	tally->site = strcmp(value, "library") == 0 ? SITE_LIBRARY : SITE_SHOP;
	if (*value)
		return 0;
	tally->site = SITE_UNKNOWN;
	if (!may_settle ||
	    !TRY(sql_run(&tally->sql,
			 "SELECT EXISTS (SELECT 1 FROM notes) "
			 "OR EXISTS (SELECT 1 FROM piles WHERE incoming = 0 AND last) "
			 "OR (EXISTS (SELECT 1 FROM lines) AND "
			 "    NOT EXISTS (SELECT 1 FROM piles WHERE line IS NULL AND last))",
			 "")))
		return 0;
	return store_site(tally, SITE_SHOP);
}

bool site_is_library(const struct tally *tally, const struct pubscan_options *options)
{
	if (tally->site)
		return tally->site == SITE_LIBRARY;
	return pubscan_titles_count(options->titles) && !deliveries_count(options->deliveries);
}

int site_settle(struct tally *tally, const struct pubscan_options *options)
{
	bool is_library = tally->side == SIDE_ARRIVALS && site_is_library(tally, options);

	return tally->site ? 0 : store_site(tally, is_library ? SITE_LIBRARY : SITE_SHOP);
}

const struct catalogue *preferences_language(const char *path, const struct settings *settings)
{
	struct tally_glance glance;
	bool holds = path && tally_glance(path, &glance) && *glance.language &&
		     strcmp(glance.replaced_language, settings->language) == 0;

	return language_find(holds ? glance.language : settings->language);
}
