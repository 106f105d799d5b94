// SPDX-License-Identifier: MIT
#include "shop_routes.h"

#include "core/common/words.h"
#include "desk/intake/answers.h"
#include "desk/store/backup.h"
#include "desk/store/preferences.h"

static int add_values(struct tally *tally, const struct settings *settings, const char *supplier,
		      struct pubscan_event *event)
{
	char value[SETTING_MAX];

	for (const char *const *name = preferences_names(supplier); *name; name++) {
		TRY(preferences_get(tally, settings, (struct preference){ supplier, *name },
				    value));
		pubscan_event_add_string(event, *name, value);
	}
	return 0;
}

/* Adds a record for the @supplier, unless that is NULL or among the @known names. */
static int add_supplier(struct tally *tally, const struct settings *settings, const char *supplier,
			struct buffer *known, struct pubscan_event *event)
{
	int r = supplier ? words_learn(known, supplier) : 0;

	if (r <= 0)
		return r < 0 ? sql_no_memory(&tally->sql) : 0;
	pubscan_event_open(event, NULL, PUBSCAN_RECORD);
	pubscan_event_add_string(event, "supplier", supplier);
	r = add_values(tally, settings, supplier, event);
	pubscan_event_close(event);
	return r;
}

struct reply shop_show_settings(struct web_desk *web, const struct call *call,
				struct pubscan_event *event)
{
	CLEANUP(settings_freep) struct settings *settings = web_desk_read_settings(web);
	const struct pubscan_deliveries *all = web->context->lists.deliveries;
	struct tally *tally = web->session.desk.tally;
	struct buffer known = { 0 };
	int r;

	(void)call;
	if (!settings)
		return web_desk_no_settings();
	r = add_values(tally, settings, "", event);
	pubscan_event_open(event, "languages", PUBSCAN_LIST);
	for (const struct catalogue *each = catalogues; each->code; each++)
		pubscan_event_add_string(event, NULL, each->code);
	pubscan_event_close(event);
	pubscan_event_open(event, "suppliers", PUBSCAN_LIST);
	for (size_t i = 0; r >= 0 && i < settings->n_suppliers; i++)
		r = add_supplier(tally, settings, settings->suppliers[i].name, &known, event);
	for (size_t i = 0; r >= 0 && i < deliveries_count(all); i++)
		r = add_supplier(tally, settings,
				 deliveries_text(all, deliveries_at(all, i)->supplier), &known,
				 event);
	free(known.bytes);
	return r < 0 ? reply_failure(tally) : reply_json(event);
}

struct reply shop_change_setting(struct web_desk *web, const struct call *call,
				 struct pubscan_event *event)
{
	CLEANUP(settings_freep) struct settings *settings = web_desk_read_settings(web);
	struct preference which = { call_text(call, "supplier") ?: "",
				    call_text(call, "name") ?: "" };
	const char *value = call_text(call, "value") ?: "";

	(void)event;
	if (!settings)
		return web_desk_no_settings();
	if (strlen(value) >= SETTING_MAX)
		return reply_text(MHD_HTTP_BAD_REQUEST, _("That is too long."));
	if (!preferences_take(which, value))
		return reply_text(MHD_HTTP_BAD_REQUEST, _("That cannot be used here."));
	if (preferences_set(web->session.desk.tally, settings, which, value) < 0 ||
	    (strcmp(which.name, "site") == 0 && session_take_site(&web->session, settings) < 0))
		return reply_failure(web->session.desk.tally);
	web_desk_follow_language(web, settings);
	return reply_text(MHD_HTTP_OK, "%s", "");
}

struct reply shop_copy_tally(struct web_desk *web, const struct call *call,
			     struct pubscan_event *event)
{
	struct lists_overrides flags = context_overrides(web->context);
	struct lists_overrides chosen = lists_choose(web->context->settings, &flags);
	g_autofree char *answers = g_build_filename(chosen.deliveries, ANSWERS_FILE, NULL);
	struct backup_paths paths = { context_flag(web->context, FLAG_CONFIG) ?: SETTINGS_PATH,
				      chosen.titles, chosen.deliveries, answers };
	int fd = backup_make(web->session.desk.tally, &paths);

	(void)call, (void)event;
	if (fd < 0)
		return reply_failure(web->session.desk.tally);
	return (struct reply){ MHD_HTTP_OK, "application/vnd.sqlite3", .has_file = true,
			       .file = fd };
}
