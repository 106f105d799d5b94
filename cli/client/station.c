// SPDX-License-Identifier: MIT
#include "station.h"

#include <errno.h>
#include <string.h>

#include "cli/tally/afresh.h"
#include "cli/tally/sources.h"
#include "cli/terminal/message.h"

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

static int judge_afresh(struct station *station)
{
	struct desk *desk = &station->desk;
	struct decode_context *context = station->context;
	struct lists_overrides paths = list_paths(context);
	char text[80];
	int changed;

	context_set_time(context, time(NULL));
	desk->options = context->options;
	changed = TRY(station_check(station->path, desk->tally,
				    afresh_judge_all(desk->tally, desk->options, true)));
	TRY(station_check(
		station->path, desk->tally,
		sources_note(desk->tally, &context->lists, &paths, clock_ns(CLOCK_REALTIME))));
	snprintf(text, sizeof(text), "the lists have changed what is known of %d cop%s", changed,
		 changed == 1 ? "y" : "ies");
	if (changed)
		desk->listener.say(desk->listener.data, DESK_NOTICE, text);
	return 0;
}

/* The scanners come first, and what they send waits for the lists. */
static int claim_scanners(struct station *station, struct feed_options options)
{
	struct decode_context *context = station->context;

	options.claim = true;
	options.purpose = station->desk.tally->purpose;
	options.alone = station->desk.tally->alone;
	if (station->former)
		feed_leave(station->former, 0);
	TRY(feed_open(&station->feed, &options));
	/* So that the desk and the tills agree, unless --config names other settings. */
	if (!context_flag(context, FLAG_CONFIG))
		feed_get_lists(station->feed, context->settings);
	return context_follow_lists(context) ? -EBADMSG : 0;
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

int station_refresh(struct station *station, bool wait)
{
	if (context_take_lists(station->context, wait))
		TRY(judge_afresh(station));
	context_set_time(station->context, time(NULL));
	station->desk.clock_unset = station->context->clock_unset;
	return 0;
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
