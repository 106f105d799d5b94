// SPDX-License-Identifier: MIT
#include "context.h"

#include <errno.h>
#include <string.h>

#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/deliveries/store.h"

const char *context_flag(const struct decode_context *context, enum decode_flag option)
{
	return context->values[option - FLAG_JSON];
}

/* Passes on the flags that the library knows by the same name. */
static bool set_options(struct decode_context *context)
{
	static const char *const names[] = { "on", "profile", "periodicity", "weekday" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		const char *name = names[i], *value = context_flag(context, FLAG_ON + i);

		if (value && pubscan_options_set(context->options, name, value) == -EINVAL) {
			message_error("--%s cannot be '%s'; use %s", name, value,
				      pubscan_options_expected(name));
			return false;
		}
	}
	return true;
}

struct lists_overrides context_overrides(const struct decode_context *context)
{
	return (struct lists_overrides){
		.titles = context_flag(context, FLAG_TITLES),
		.deliveries = context_flag(context, FLAG_DELIVERIES),
		.encoding = context_flag(context, FLAG_ENCODING),
		.columns = context_flag(context, FLAG_COLUMNS),
		.ranges = context_flag(context, FLAG_RANGES),
		.dates = context_flag(context, FLAG_DATES),
		.sheet = context_flag(context, FLAG_SHEET),
		.on = context_flag(context, FLAG_ON),
		.since = context->since,
		.until = context->until,
	};
}

int context_make_options(struct decode_context *context)
{
	int r;

	pubscan_options_free(context->options);
	context->options = NULL;
	r = lists_make_options(&context->lists, time(NULL), &context->options);
	if (r >= 0 && !context->event)
		r = pubscan_event_new(&context->event);
	if (r < 0) {
		message_error("cannot start: %s", strerror(-r));
		exit(EXIT_USAGE);
	}
	return set_options(context) ? 0 : EXIT_USAGE;
}

static int use_lists(struct decode_context *context, int result, unsigned long problems)
{
	message_more_problems(problems,
			      "; 'pubscan titles check' and 'pubscan deliveries check' list them");
	return context_make_options(context) ?: result < 0 ? EXIT_USAGE : 0;
}

int context_load_lists(struct decode_context *context)
{
	struct lists_overrides overrides = context_overrides(context);
	unsigned long problems = 0;
	int r = lists_load(&context->lists, context->settings, &overrides, message_first_problems,
			   &problems);

	return use_lists(context, r, problems);
}

static void report_problem(void *problems, const char *file, unsigned long line, const char *cause,
			   const char *remedy)
{
	message_first_problems(&((struct problems *)problems)->count, file, line, cause, remedy);
}

static int use_load(struct decode_context *context, const struct load *load)
{
	/* An empty list has been reported, and the titles that it had are still there to go by. */
	int result = load->result == -ENODATA ? 0 : load->result;

	context->is_followed = result >= 0 && (load->afresh || context->is_followed);
	return use_lists(context, result, load->problems.count);
}

int context_follow_lists(struct decode_context *context)
{
	struct loader_options loading = { context_overrides(context), LIST_TITLES | LIST_DELIVERIES,
					  .report = report_problem };
	int r = context->loader ? 0 : loader_new(&context->loader, &loading);
	struct load load;

	if (r < 0) {
		message_error("cannot start loading the lists: %s", strerror(-r));
		return EXIT_USAGE;
	}
	if (context->is_followed && memcmp(&context->followed, context->settings,
					   offsetof(struct settings, desktop_layout)) == 0)
		return 0;
	context->followed = *context->settings;
	loader_wait(context->loader, loader_ask(context->loader, context->settings),
		    &context->lists, &load);
	return use_load(context, &load);
}

bool context_take_lists(struct decode_context *context, bool wait)
{
	struct loader *loader = context->loader;
	struct load load = { 0 };

	if (loader && wait)
		loader_wait(loader, loader_ask(loader, NULL), &context->lists, &load);
	else if (loader)
		loader_take(loader, &context->lists, &load);
	if (load.kinds || load.result < 0)
		use_load(context, &load);
	return load.kinds;
}

bool context_reach_back(struct decode_context *context, int day)
{
	const struct pubscan_deliveries *deliveries = context->lists.deliveries;
	bool is_lacking = deliveries && day && day < deliveries->from;

	if (deliveries && !deliveries->from)
		return false;
	context->since = day;
	if (context->loader)
		loader_reach_back(context->loader, day, is_lacking);
	return is_lacking;
}

void context_set_time(struct decode_context *context, time_t time)
{
	if (context_flag(context, FLAG_ON))
		return;
	tzset();
	options_set_local_day(context->options, time);
	context->clock_unset = time < context->earliest;
}

void context_close(struct decode_context *context)
{
	loader_free(context->loader);
	pubscan_event_free(context->event);
	pubscan_options_free(context->options);
	lists_clear(&context->lists);
	settings_free(context->settings);
	*context = (struct decode_context){ 0 };
}
