// SPDX-License-Identifier: MIT
#include "steps.h"

#include <stdarg.h>

#include "core/common/date_text.h"
#include "host/event/field.h"
#include "desk/store/copies.h"
#include "desk/serials/holdings.h"
#include "desk/returns_note.h"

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
		.clock_unset = day ? field_has_warning(scan, "clock-unset") : desk->clock_unset,
	};

	snprintf(copy.code.gtin, sizeof(copy.code.gtin), "%s", field_text(scan, "gtin"));
	snprintf(copy.code.addon, sizeof(copy.code.addon), "%s", field_text(scan, "addon"));
	return copy;
}

int step_add_copies(struct desk *desk, const struct pubscan_event *scan, struct addition addition)
{
	char remark[HOLDINGS_REMARK_SIZE];
	MOVED(desk);

	addition.copy = step_copy_of(desk, scan);
	addition.copy.picked = addition.picked;
	addition.scan = scan;
	desk->last_note = TRY(returns_notes_last(desk->tally));
	desk->last = TRY(counting_add(desk->tally, &moved, desk->options, &addition));
	TRY(show_moved(desk, &moved, scan));
	if (addition.copy.is_incoming && desk->last && judge_is_library(desk->options) &&
	    TRY(holdings_remark(desk->tally, desk->options, &addition.copy, remark)))
		step_say(desk, DESK_WARNING, "%s", remark);
	return 0;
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
		     step_say(desk, DESK_REFUSAL, _("there is no such copy to take back"));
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
