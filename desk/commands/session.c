// SPDX-License-Identifier: MIT
#include "session.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "client/calls.h"
#include "client/terminal/message.h"
#include "desk/store/visits.h"
#include "desk/afresh.h"
#include "desk/store/days.h"
#include "desk/store/preferences.h"
#include "desk/legacy/follow.h"
#include "desk/legacy/former.h"
#include "desk/store/sources.h"
#include "host/event/field.h"

/* A page's desk has requests to answer. */
#define PAGE_CALL_US 3000000

int session_check(const char *path, const struct tally *tally, int result)
{
	if (result < 0)
		message_error("%s: %s", path, tally_error(tally));
	return result;
}

static int take_over_from(struct desk_session *session, const char *after)
{
	CLEANUP(tally_freep) struct tally *previous = NULL;
	int r = former_open(&previous, after, SIDE_RETURNS);

	TRY(session_check(after, previous, r));
	return session_check(session->path, session->desk.tally,
			     follow_tally(session->desk.tally, previous));
}

static void take_flags(struct desk *desk, const struct decode_context *context)
{
	const struct pubscan_options *options = context->options;

	desk->fixed_day = context_flag(context, FLAG_ON);
	if (context_flag(context, FLAG_PROFILE) || options->periodicity || options->weekday)
		snprintf(desk->rules, sizeof(desk->rules), "%s,%s,%.0d",
			 context_flag(context, FLAG_PROFILE) ? options->profile->name : "",
			 periodicity_name(options->periodicity) ?: "", options->weekday);
}

void session_describe_changes(int copies, char text[SESSION_TEXT_SIZE])
{
	snprintf(text, SESSION_TEXT_SIZE,
		 plural("the lists have changed what is known of %d copy",
			"the lists have changed what is known of %d copies", copies),
		 copies);
}

static int note_judgement(struct desk_session *session, int changed)
{
	struct desk *desk = &session->desk;
	char text[SESSION_TEXT_SIZE];

	TRY(session_check(session->path, desk->tally, changed));
	TRY(session_check(
		session->path, desk->tally,
		sources_note(desk->tally, &session->context->lists, clock_ns(CLOCK_REALTIME))));
	if (!desk->tally->site)
		TRY(session_check(session->path, desk->tally,
				  site_read(desk->tally, session->context->settings, true)));
	session_describe_changes(changed, text);
	if (changed)
		desk->listener.say(desk->listener.data, DESK_NOTICE, text);
	return 0;
}

void session_follow_day(struct desk_session *session)
{
	context_set_time(session->context, time(NULL));
	session->desk.options = session->context->options;
	session->desk.clock_unset = session->context->clock_unset;
}

static int judge_afresh(struct desk_session *session)
{
	session_follow_day(session);
	return note_judgement(session, afresh_judge_all(session->desk.tally, session->desk.options,
							AFRESH_USUAL, NULL));
}

int session_take_site(struct desk_session *session, const struct settings *settings)
{
	TRY(site_read(session->desk.tally, settings, false));
	return judge_afresh(session);
}

static int reach_back(void *data, int day)
{
	struct desk_session *session = data;

	if (day >= session->context->lists.deliveries->from)
		return 0;
	context_reach_back(session->context, day);
	return session_await_lists(session);
}

/* Has the lists go back as far as what is open. Returns whether they have to be taken again. */
static int follow_open_work(struct desk_session *session)
{
	struct desk *desk = &session->desk;

	session_follow_day(session);
	if (!desk->clock_unset)
		TRY(tally_note_day(desk->tally, desk->options->on));
	return context_reach_back(session->context,
				  TRY(days_oldest_open(desk->tally, desk->options->on)));
}

/* @numbers are the manager's properties. */
static bool backlog_reaches(void *numbers, const char *cursor)
{
	const char *id = field_text(numbers, "BacklogId");
	size_t len = strlen(id);

	return strncmp(cursor, id, len) == 0 && cursor[len] == '-' &&
	       field_number(numbers, "FirstSeq") - 1 <= strtoll(cursor + len + 1, NULL, 10);
}

static int tell_of_dead_desks(struct desk_session *session, struct pubscan_event *numbers)
{
	char cursor[BUS_CURSOR_SIZE], doubt[VISITS_DOUBT_SIZE];
	struct desk *desk = &session->desk;

	snprintf(cursor, sizeof(cursor), "%s-%" PRId64, field_text(numbers, "BacklogId"),
		 session->first_seq);
	TRY(visits_take_over(desk->tally, cursor, backlog_reaches, numbers));
	if (TRY(visits_doubt(desk->tally, doubt)))
		desk->listener.say(desk->listener.data, DESK_NOTICE, doubt);
	return 0;
}

static int ask_daemon(struct desk_session *session, const struct feed_options *options)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *numbers = NULL;
	CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
	CLEANUP(sd_bus_close_unrefp) sd_bus *bus = NULL;
	int r;

	TRY(pubscan_event_new(&numbers));
	TRY(client_open(&bus, options->session));
	if (options->is_for_page)
		sd_bus_set_method_call_timeout(bus, PAGE_CALL_US);
	r = client_get_numbers(bus, numbers, &error);
	if (r < 0)
		return client_complain(r, &error);
	session->first_seq = field_number(numbers, "LastSeq");
	/* So that the desk and the tills agree, unless --config names other settings. */
	if (!context_flag(session->context, FLAG_CONFIG))
		client_get_lists(bus, session->context->settings);
	return session_check(session->path, session->desk.tally,
			     tell_of_dead_desks(session, numbers));
}

/* The scanners come first, and what they send waits for the lists. */
static int claim_scanners(struct desk_session *session, struct feed_options options)
{
	struct decode_context *context = session->context;
	struct tally *tally = session->desk.tally;
	char purpose[sizeof(tally->purpose) + 4];

	snprintf(purpose, sizeof(purpose), "%s%s", tally->purpose, session->side ? "-in" : "");
	/* While a list is known to be bad, each try would swallow scans. */
	options.claim = !context->loader || context->is_followed;
	options.purpose = purpose;
	TRY(session_check(session->path, tally, visits_begin(tally, options.scanner)));
	TRY(feed_open(&session->feed, &options));
	TRY(ask_daemon(session, &options));
	if (context_follow_lists(context))
		return -EBADMSG;
	if (!options.claim)
		pubscan_client_claim(session->feed->client);
	return 0;
}

int session_open(struct desk_session *session, const char *after,
		 const struct feed_options *feed_options)
{
	struct desk *desk = &session->desk;
	int r;

	if (!feed_options && context_follow_lists(session->context))
		return -EBADMSG;
	r = tally_open(&desk->tally, session->path, TALLY_DESK, session->side);
	/* Before any scanner is claimed, a closed tally is refused. */
	if (r >= 0)
		r = tally_check_open(desk->tally);
	TRY(session_check(session->path, desk->tally, r));
	if (after)
		TRY(take_over_from(session, after));
	take_flags(desk, session->context);
	if (feed_options)
		TRY(claim_scanners(session, *feed_options));
	if (desk->tally->was_emptied)
		desk->listener.say(
			desk->listener.data, DESK_WARNING,
			_("the tally's file was empty, so counts and the numbers of returns notes start afresh; if it had any, restore its copy"));
	if (TRY(session_check(session->path, desk->tally, follow_open_work(session))))
		context_take_lists(session->context, true);
	TRY(session_check(session->path, desk->tally,
			  site_read(desk->tally, session->context->settings, false)));
	desk->reach_back = reach_back;
	desk->session = session;
	return judge_afresh(session);
}

const struct pubscan_event *session_take_scan(struct desk_session *session)
{
	const struct pubscan_event *scan = feed_take(session->feed);

	if (!scan || session->desk.tally->alone || field_number(scan, "seq") > session->first_seq)
		return scan;
	pubscan_value_foreach(scanner, field_find(session->feed->status, "scanners"))
		if (field_equals(scan, "scanner", record_text(scanner, "id")))
			return *record_text(scanner, "refusal") ? NULL : scan;
	return NULL;
}

static bool scan_waits(void *feed)
{
	return feed && feed_poll(feed);
}

int session_try_lists(struct desk_session *session)
{
	struct pubscan_options fresh;
	struct load load;
	int changed = 0;

	session_follow_day(session);
	fresh = *session->desk.options;
	if (!loader_peek(session->context->loader, &fresh, &load))
		return 0;
	if (load.kinds)
		changed = afresh_judge_all(session->desk.tally, &fresh, AFRESH_USUAL,
					   &(struct interruption){ scan_waits, session->feed });
	if (changed == -EINTR)
		return 0;
	context_take_lists(session->context, false);
	session_follow_day(session);
	return load.kinds ? note_judgement(session, changed) : 0;
}

int session_await_lists(struct desk_session *session)
{
	bool changed = context_take_lists(session->context, true);

	session_follow_day(session);
	return changed ? judge_afresh(session) : 0;
}

struct note_request session_note_request(const struct decode_context *context, const char *supplier)
{
	return (struct note_request){ context->settings, supplier, context->options->on,
				      .fixed = context_flag(context, FLAG_ON),
				      .clock_unset = context->clock_unset };
}

void session_close(struct desk_session *session, bool has_counted_all)
{
	if (session->desk.tally && (has_counted_all || !session->feed))
		visits_end(session->desk.tally);
	feed_closep(&session->feed);
	tally_freep(&session->desk.tally);
	session->feed = NULL;
	session->desk.tally = NULL;
}
