// SPDX-License-Identifier: MIT
#include "station.h"

#include <errno.h>
#include <string.h>

#include "client/terminal/message.h"
#include "afresh.h"
#include "sources.h"

int station_check(const char *path, const struct tally *tally, int result)
{
	if (result < 0)
		message_error("%s: %s", path, tally_error(tally));
	return result;
}

static int follow_tally(struct station *station, const char *after)
{
	CLEANUP(tally_freep) struct tally *previous = NULL;
	int r = tally_open(&previous, after, TALLY_READ);

	TRY(station_check(after, previous, r));
	return station_check(station->path, station->desk.tally,
			     note_follow(station->desk.tally, previous));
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

static struct lists_overrides list_paths(const struct decode_context *context)
{
	struct lists_overrides flags = context_overrides(context);

	return lists_choose(context->settings, &flags);
}

static int note_judgement(struct station *station, int changed)
{
	struct desk *desk = &station->desk;
	struct lists_overrides paths = list_paths(station->context);
	char text[80];

	TRY(station_check(station->path, desk->tally, changed));
	TRY(station_check(station->path, desk->tally,
			  sources_note(desk->tally, &station->context->lists, &paths,
				       clock_ns(CLOCK_REALTIME))));
	snprintf(text, sizeof(text), "the lists have changed what is known of %d cop%s", changed,
		 changed == 1 ? "y" : "ies");
	if (changed)
		desk->listener.say(desk->listener.data, DESK_NOTICE, text);
	return 0;
}

void station_follow_day(struct station *station)
{
	context_set_time(station->context, time(NULL));
	station->desk.options = station->context->options;
	station->desk.clock_unset = station->context->clock_unset;
}

static int judge_afresh(struct station *station)
{
	station_follow_day(station);
	return note_judgement(
		station, afresh_judge_all(station->desk.tally, station->desk.options, true, NULL));
}

/* The scanners come first, and what they send waits for the lists. */
static int claim_scanners(struct station *station, struct feed_options options)
{
	struct decode_context *context = station->context;

	/* While a list is known to be bad, each try would swallow scans. */
	options.claim = !context->loader || context->is_followed;
	options.purpose = station->desk.tally->purpose;
	options.alone = station->desk.tally->alone;
	if (station->former)
		feed_leave(station->former, 0);
	TRY(feed_open(&station->feed, &options));
	/* So that the desk and the tills agree, unless --config names other settings. */
	if (!context_flag(context, FLAG_CONFIG))
		feed_get_lists(station->feed, context->settings);
	if (context_follow_lists(context))
		return -EBADMSG;
	if (!options.claim)
		feed_claim_again(station->feed);
	return 0;
}

int station_open(struct station *station, const char *after,
		 const struct feed_options *feed_options)
{
	struct desk *desk = &station->desk;
	int r;

	if (!feed_options && context_follow_lists(station->context))
		return -EBADMSG;
	r = tally_open(&desk->tally, station->path, TALLY_DESK);
	/* Before any scanner is claimed, a closed tally is refused. */
	if (r >= 0 && *desk->tally->closed)
		r = tally_begin(desk->tally);
	TRY(station_check(station->path, desk->tally, r));
	if (after)
		TRY(follow_tally(station, after));
	take_flags(desk, station->context);
	if (feed_options)
		TRY(claim_scanners(station, *feed_options));
	return judge_afresh(station);
}

static bool scan_waits(void *feed)
{
	return feed && feed_has_scan(feed);
}

int station_try_lists(struct station *station)
{
	struct pubscan_options fresh;
	struct load load;
	int changed = 0;

	station_follow_day(station);
	fresh = *station->desk.options;
	if (!loader_peek(station->context->loader, &fresh, &load))
		return 0;
	if (load.kinds)
		changed = afresh_judge_all(station->desk.tally, &fresh, true,
					   &(struct interruption){ scan_waits, station->feed });
	if (changed == -EINTR)
		return 0;
	context_take_lists(station->context, false);
	station_follow_day(station);
	return load.kinds ? note_judgement(station, changed) : 0;
}

int station_await_lists(struct station *station)
{
	bool changed = context_take_lists(station->context, true);

	station_follow_day(station);
	return changed ? judge_afresh(station) : 0;
}

struct note_request station_note_request(const struct decode_context *context, const char *supplier)
{
	return (struct note_request){ context->settings, supplier, context->options->on,
				      context_flag(context, FLAG_ON) };
}

void station_close(struct station *station)
{
	feed_closep(&station->feed);
	tally_freep(&station->desk.tally);
	station->feed = NULL;
	station->desk.tally = NULL;
}
