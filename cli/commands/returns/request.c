// SPDX-License-Identifier: MIT
#include "request.h"

#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "desk/afresh.h"
#include "desk/legacy/follow.h"
#include "desk/legacy/former.h"
#include "desk/store/sources.h"
#include "desk/store/days.h"
#include "desk/store/preferences.h"

static int judge_afresh(struct returns_request *request, struct tally *tally,
			enum afresh_scope scope)
{
	struct decode_context *context = &request->context;
	int changed = TRY(afresh_judge_all(tally, context->options, scope, NULL));
	char text[SESSION_TEXT_SIZE];

	if (tally->mode == TALLY_READ)
		return 0;
	session_describe_changes(changed, text);
	if (changed)
		message_error("%s", text);
	return sources_note(tally, &context->lists, clock_ns(CLOCK_REALTIME));
}

/* Has the lists that are about to be loaded go back as far as what is open. */
static int follow_tally_state(struct decode_context *context, struct tally *tally)
{
	context_reach_back(context, TRY(days_oldest_open(tally, context->options->on)));
	return site_read(tally, context->settings, false);
}

bool request_open_tally(struct returns_request *request, enum tally_mode mode, struct tally **tally)
{
	struct decode_context *context = &request->context;
	const char *path = request->path;
	bool is_asked = request->afresh, afresh;
	int r = mode == TALLY_READ ? former_open(tally, path, request->side) :
				     tally_open(tally, path, mode, request->side);

	for (enum decode_flag flag = FLAG_PROFILE; flag < FLAG_CONFIG; flag++)
		is_asked |= context_flag(context, flag) != NULL;
	afresh = is_asked || request->needs_lists;
	if (r >= 0 && *(*tally)->closed && mode != TALLY_READ)
		return true;
	if (r >= 0 && (*(*tally)->closed || request->note) && !request->needs_lists) {
		if (!is_asked && !context_flag(context, FLAG_ON) &&
		    !context_flag(context, FLAG_LANGUAGE))
			return true;
		if (request->note)
			message_error(_("what was sent is shown as it was then"));
		else
			message_error(_("%s was closed on %s, so it is shown as it was then"), path,
				      (*tally)->closed);
		return true;
	}
	r = r < 0 ? r : follow_tally_state(context, *tally);
	r = r < 0 ? r : sources_recall(*tally, context->settings);
	request->outdated = r > 0 && !afresh;
	if (request->outdated)
		message_error(
			_("the lists have changed since the desk judged %s; --afresh goes by them as they are now"),
			path);
	if (r >= 0 && afresh && context_load_lists(context) != EXIT_SUCCESS)
		return false;
	if (r >= 0 && afresh)
		r = judge_afresh(request, *tally, is_asked ? AFRESH_ALL_COPIES : AFRESH_USUAL);
	return session_check(path, *tally, r) >= 0;
}

bool request_open_with_lists(struct returns_request *request, struct tally **tally)
{
	int r = former_open(tally, request->path, request->side);

	if (r >= 0)
		r = sources_recall(*tally, request->context.settings);
	if (session_check(request->path, *tally, r) < 0 || context_load_lists(&request->context))
		return false;
	if (request->context.clock_unset)
		message_error(_("this machine's clock is wrong; give the day with --on"));
	return true;
}

int request_check_deliveries(const struct returns_request *request)
{
	const struct pubscan_deliveries *deliveries = request->context.lists.deliveries;

	if (!deliveries_count(deliveries)) {
		message_error(
			_("there are no deliveries; put your delivery notes into %s, or name them with --deliveries"),
			DELIVERIES_PATH);
		return EXIT_USAGE;
	}
	if (!request->supplier || deliveries_have_supplier(deliveries, request->supplier))
		return 0;
	message_error(_("no delivery is from '%s'"), request->supplier);
	return EXIT_INVALID;
}

struct note_request request_notes(const struct returns_request *request)
{
	struct note_request wanted = session_note_request(&request->context, request->supplier);

	wanted.number = (int64_t)request->note;
	wanted.order = request->order;
	wanted.language = context_flag(&request->context, FLAG_LANGUAGE);
	return wanted;
}

void request_check_neighbours(const struct returns_request *request, struct tally *tally)
{
	char missed[PATH_MAX];

	if (follow_find_missed(tally, request->path, request->context.options->on, missed) > 0)
		message_error(
			_("%s was closed, and what it sent may be credited again here; if it is this shop's, run 'pubscan returns scan %s --after %s'"),
			missed, request->path, missed);
}
