// SPDX-License-Identifier: MIT
#include "steps.h"

#include <stdarg.h>

#include "core/common/date_text.h"
#include "host/event/field.h"
#include "desk/store/copies.h"
#include "desk/serials/holdings.h"
#include "desk/returns_note.h"
#include "desk/store/preferences.h"
#include "desk/rules/status.h"

/* An add-on has come round after so long. */
#define OLD_COPY_DAYS 300

int step_say(const struct desk *desk, enum desk_voice voice, const char *format, ...)
{
	char text[512];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	desk->listener.say(desk->listener.data, voice, text);
	return 0;
}

int step_ask_for_supplier(const struct desk *desk, const char *supplier)
{
	return step_say(desk, DESK_REFUSAL,
			_("two suppliers have this issue, so name one, as in 'set CODE @%.60s 8'"),
			supplier);
}

int step_shown_len(struct words words)
{
	return words.len < 60 ? (int)words.len : 60;
}

/* Returns how many lines there were. */
static int show_moved(const struct desk *desk, const struct tally_lines *moved,
		      const struct pubscan_event *scan)
{
	int64_t total = 0;
	int count = 0;

	if (desk->listener.moved)
		desk->listener.moved(desk->listener.data, moved);
	for (size_t i = 0; i < moved->count; i++)
		total += moved->all[i]->change;
	for (size_t i = 0; i < moved->count; i++) {
		/* A line that has only given its copies to another is no news. */
		if (!moved->all[i]->is_news ||
		    (!total && moved->all[i]->change && !moved->all[i]->copies))
			continue;
		TRY(desk->listener.changed(desk->listener.data, moved->all[i], scan));
		count++;
	}
	return count;
}

int step_show_change(const struct desk *desk, const struct tally_lines *moved,
		     const char *otherwise)
{
	return TRY(show_moved(desk, moved, NULL)) ? 0 :
						    step_say(desk, DESK_NOTICE, "%s", otherwise);
}

int step_decode(const struct desk *desk, struct words code, struct pubscan_event **event)
{
	if ((!*event && pubscan_event_new(event) < 0) ||
	    pubscan_decode(desk->options, code.text, code.len, *event) < 0 ||
	    (desk->clock_unset && pubscan_event_warn(*event, "clock-unset") < 0))
		return sql_no_memory(&desk->tally->sql);
	return 0;
}

struct copy step_copy_of(const struct desk *desk, const struct pubscan_event *scan)
{
	/* A scan from the backlog may be of an earlier day. */
	int day = desk->fixed_day ? 0 : date_text_day(field_text(scan, "time"));
	struct copy copy = {
		.day = day ?: desk->options->on,
		.rules = desk->rules,
		.is_incoming = desk->tally->side,
		.is_librarys = site_is_library(desk->tally, desk->options),
		.clock_unset = day ? field_has_warning(scan, "clock-unset") : desk->clock_unset,
	};

	snprintf(copy.code.gtin, sizeof(copy.code.gtin), "%s", field_text(scan, "gtin"));
	snprintf(copy.code.addon, sizeof(copy.code.addon), "%s", field_text(scan, "addon"));
	return copy;
}

/* In a large folder, the notes of an old copy have been left out. */
static int reach_old_notes(struct desk *desk, const struct copy *copy)
{
	const struct pubscan_deliveries *deliveries = desk->options->deliveries;

	if (!desk->reach_back || !deliveries || !deliveries->from || !*copy->code.gtin)
		return 0;
	if (copy->picked)
		return desk->reach_back(desk->session, copy->picked);
	/* That takes seconds, so not for a misread or for other goods. */
	if (copy->is_incoming || !*copy->code.addon ||
	    !deliveries_have_gtin(deliveries, copy->code) ||
	    deliveries_find(deliveries, &copy->code, copy->day, &(bool){ 0 }))
		return 0;
	return desk->reach_back(desk->session, copy->day - OLD_COPY_DAYS);
}

int step_show_added(struct desk *desk, int64_t row, const struct tally_lines *moved,
		    const struct addition *addition)
{
	char remark[HOLDINGS_REMARK_SIZE];

	desk->last_note = TRY(notes_last(desk->tally));
	desk->last = row;
	TRY(show_moved(desk, moved, addition->scan));
	if (addition->copy.is_incoming && addition->copy.is_librarys && row &&
	    TRY(holdings_remark(desk->tally, desk->options, &addition->copy, remark)))
		step_say(desk, DESK_WARNING, "%s", remark);
	return 0;
}

int step_add_copies(struct desk *desk, const struct pubscan_event *scan, struct addition addition)
{
	int picked = addition.copy.picked;
	int64_t row;
	MOVED(desk);

	if (desk->settles_site)
		TRY(site_settle(desk->tally, desk->options));
	addition.copy = step_copy_of(desk, scan);
	addition.copy.picked = picked;
	addition.scan = scan;
	TRY(reach_old_notes(desk, &addition.copy));
	row = TRY(counting_add(desk->tally, &moved, desk->options, &addition));
	return step_show_added(desk, row, &moved, &addition);
}

/* Writes the code of the line's copies, to be freed, and a day on which they were on sale. */
static int find_code(struct desk *desk, struct line_key key, char **code, int *picked)
{
	CLEANUP(family_clear) struct family family = { 0 };
	const struct arrival *line;
	char name[FAMILY_SIZE];

	if (!key.delivery)
		return copies_read_code(desk->tally, key.row, code);
	TRY(family_of_line(desk->tally, key.delivery, name));
	TRY(family_load(desk->tally, desk->tally->side, name, &family));
	line = family_find_line(&family, key.delivery);
	if (!line)
		return 0;
	*code = g_strconcat("GTIN ", family_model(&family, line->consignment)->barcode, NULL);
	*picked = share_issue_day(&family.sharing, &family.sharing.consignments[line->consignment],
				  desk->options->on);
	return 1;
}

int step_copies_of_line(struct desk *desk, struct line_key key, struct pubscan_event **event,
			struct addition *addition)
{
	g_autofree char *code = NULL;
	int picked = 0;

	if (!TRY(find_code(desk, key, &code, &picked)))
		return step_say(desk, DESK_REFUSAL,
				_("there is no such line; count a copy first, or see 'list'"));
	TRY(step_decode(desk, (struct words){ code, strlen(code) }, event));
	*addition = (struct addition){ step_copy_of(desk, *event), *event, .like = key.row,
				       .line = key.delivery };
	addition->copy.picked = picked;
	return 1;
}

int step_set_line(struct desk *desk, struct line_key key, int64_t count)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	struct addition more;
	int64_t row;
	MOVED(desk);

	if (!TRY(step_copies_of_line(desk, key, &event, &more)))
		return 0;
	row = line_count_set(desk->tally, &moved, desk->options, key, count, &more);
	if (row == -EPERM)
		return step_say(
			desk, DESK_REFUSAL,
			_("copies that an earlier tally or version has added up cannot be undone"));
	if (TRY(row))
		return step_show_added(desk, row, &moved, &more);
	desk->last = 0;
	return step_show_change(desk, &moved, _("the count is that already"));
}

int step_add_text(struct desk *desk, const char *code, struct addition addition)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	TRY(step_decode(desk, (struct words){ code, strlen(code) }, &event));
	return step_add_copies(desk, event, addition);
}

int step_take_back(struct desk *desk, int64_t row, int64_t count, const char *cursor)
{
	MOVED(desk);

	TRY(counting_take_back(desk->tally, &moved, row, count, cursor));
	desk->last = 0;
	return row ? step_show_change(desk, &moved, _("the count is that already")) :
		     step_say(desk, DESK_REFUSAL, _("there is no such copy to undo"));
}

int64_t step_find_row(struct desk *desk, struct words code)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	CLEANUP(freep) char *known = NULL;

	if (!code.len)
		return copies_find_last(desk->tally);
	if (*code.text == '#' && code.len < 12 &&
	    text_digits(code.text + 1, code.len - 1) == code.len - 1) {
		int64_t row = (int64_t)text_number(code.text + 1, code.len - 1);

		return TRY(copies_read_code(desk->tally, row, &known)) ? row : 0;
	}
	TRY(step_decode(desk, code, &event));
	return copies_find_code(desk->tally, event);
}
