// SPDX-License-Identifier: MIT
#include "office.h"

#include <errno.h>

#include "client/language/language.h"
#include "core/common/event.h"
#include "core/deliveries/load.h"
#include "desk/intake/folder.h"
#include "note_fields.h"
#include "stock_upload.h"
#include "upload.h"

/* @source borrows from @settings. */
struct office {
	struct settings settings;
	struct table_source source;
	struct lists_overrides flags;
	char folder[PATH_MAX], tally[PATH_MAX];
	int today;
	const struct catalogue *language;
	struct note_fields fields;
};

struct office *office_new(const struct decode_context *context, const char *tally)
{
	struct lists_overrides flags = context_overrides(context);
	struct office *office = calloc(1, sizeof(*office));

	if (!office)
		return NULL;
	office->settings = *context->settings;
	office->source = lists_table_source(&office->settings, &flags);
	snprintf(office->folder, sizeof(office->folder), "%s",
		 lists_choose(context->settings, &flags).deliveries);
	snprintf(office->tally, sizeof(office->tally), "%s", tally);
	office->flags = flags;
	office->today = context->options->on;
	office->language = language_current();
	return office;
}

/*
 * The faults come from loading all notes together, as two may disagree or be the same. Notes that
 * are over are only counted, unless the `older` are asked for.
 */
struct reply office_list_notes(struct office *office, const struct call *call)
{
	CLEANUP(note_cache_clear) struct note_cache cache = { 0 };
	struct pubscan_event *event = office->fields.event;
	struct pubscan_deliveries *all = NULL;
	struct table_source source = office->source;
	char index[PATH_MAX];
	int64_t older = 0;

	lists_aim_cache(&cache, office->folder, &office->flags, index);
	source.reporter = note_fields_open_faults(&office->fields, office->folder);
	if (deliveries_load(&all, &source, &cache) == 0)
		pubscan_deliveries_free(all);
	pubscan_event_close(event);
	pubscan_event_open(event, "notes", PUBSCAN_LIST);
	for (size_t i = 0; i < note_cache_count(&cache); i++) {
		const struct cached_note *each = note_cache_at(&cache, i);

		if (each->over && !each->note.rows && !call_number(call, "older")) {
			older++;
			continue;
		}
		pubscan_event_open(event, NULL, PUBSCAN_RECORD);
		plain_note_describe(&each->note, &each->summary, basename(each->path), event);
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
	pubscan_event_add_integer(event, "older", older);
	return reply_json(event);
}

struct reply office_show_note(struct office *office, const struct call *call)
{
	const char *name = call_text(call, "note") ?: "";
	CLEANUP(freep) char *path = NULL;
	struct table_source source = office->source;
	struct delivery_note note;
	int r = folder_check_note(office->folder, name);

	if (r < 0 && r != -ENOTDIR)
		return reply_text(MHD_HTTP_NOT_FOUND, _("There is no such document."));
	if (asprintf(&path, "%s%s%s", office->folder, r ? "" : "/", r ? "" : name) < 0)
		return (struct reply){ 0 };
	source.reporter = note_fields_open_faults(&office->fields, path);
	delivery_note_read(&note, &source, NULL);
	pubscan_event_close(office->fields.event);
	note_fields_add(office->fields.event, &note, name, NULL);
	pubscan_deliveries_free(note.rows);
	return reply_json(office->fields.event);
}

struct reply office_remove_note(struct office *office, const struct call *call)
{
	int r = folder_remove(office->folder, call_text(call, "note") ?: "");

	if (r == -ENOENT)
		return reply_text(MHD_HTTP_NOT_FOUND, _("There is no such document."));
	if (r < 0)
		return reply_text(MHD_HTTP_INTERNAL_SERVER_ERROR, _("%s cannot be changed: %s"),
				  office->folder, strerror(-r));
	return reply_text(MHD_HTTP_OK, "%s", "");
}

struct reply office_take_note(struct office *office, const struct call *call)
{
	return upload_answer(&office->source, &office->flags, office->folder, call,
			     &office->fields);
}

struct reply office_take_stock(struct office *office, const struct call *call)
{
	return stock_upload_answer(&(struct stock_upload){ &office->settings, &office->flags,
							   office->tally, office->today },
				   call, &office->fields);
}

struct reply office_answer(struct office *office, office_fn answer, const struct call *call)
{
	struct reply reply = { 0 };

	if (office && pubscan_event_new(&office->fields.event) == 0) {
		language_use(office->language);
		reply = answer(office, call);
		pubscan_event_free(office->fields.event);
	}
	free(office);
	return reply;
}
