// SPDX-License-Identifier: MIT
#include "shop_routes.h"

#include "core/common/words.h"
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

static struct reply answer_settings(struct web_desk *web, const struct settings *settings,
				    struct pubscan_event *event)
{
	const struct pubscan_deliveries *all = web->context->lists.deliveries;
	struct tally *tally = web->session.desk.tally;
	int r = add_values(tally, settings, "", event);
	struct buffer known = { 0 };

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

static struct reply change_setting(struct web_desk *web, const struct settings *settings,
				   const struct call *call)
{
	struct preference which = { call_text(call, "supplier") ?: "",
				    call_text(call, "name") ?: "" };
	const char *value = call_text(call, "value") ?: "";

	if (strlen(value) >= SETTING_MAX)
		return reply_text(MHD_HTTP_BAD_REQUEST, _("That is too long."));
	if (!preferences_take(which, value))
		return reply_text(MHD_HTTP_BAD_REQUEST, _("That cannot be used here."));
	if (preferences_set(web->session.desk.tally, settings, which, value) < 0)
		return reply_failure(web->session.desk.tally);
	web_desk_follow_language(web, settings);
	return reply_text(MHD_HTTP_OK, "%s", "");
}

static struct reply answer_copy(struct tally *tally)
{
	int fd = tally_copy(tally);

	if (fd < 0)
		return reply_failure(tally);
	return (struct reply){ MHD_HTTP_OK, "application/vnd.sqlite3", .has_file = true,
			       .file = fd };
}

struct reply shop_routes_answer(struct web_desk *web, const struct call *call,
				struct pubscan_event *event)
{
	CLEANUP(settings_freep) struct settings *settings = NULL;
	bool changes = strcmp(call->action, "/set") == 0;

	if (strcmp(call->action, "/copy") == 0)
		return answer_copy(web->session.desk.tally);
	if (!changes && strcmp(call->action, "/settings") != 0)
		return reply_text(MHD_HTTP_NOT_FOUND, "There is no such page.\n");
	settings = web_desk_read_settings(web);
	if (!settings)
		return web_desk_no_settings();
	return changes ? change_setting(web, settings, call) :
			 answer_settings(web, settings, event);
}
