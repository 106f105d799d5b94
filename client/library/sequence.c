// SPDX-License-Identifier: MIT
/*
 * Scans come as signals, and each one's `seq` is checked. If it is not above the last, the scan is
 * a repeat. If it skips a number, the scans in between are fetched from the backlog first.
 * A `seq` counts within one backlog, so a daemon with another is followed from its start.
 */
#include "sequence.h"

#include <errno.h>

#include "host/common/util.h"
#include "host/event/field.h"

struct held_signal {
	STAILQ_ENTRY(held_signal) link;
	sd_bus_message *message;
	/* 0 until it has been read. */
	uint64_t seq;
};

int sequence_hold(struct sequence *sequence, sd_bus_message *signal)
{
	struct held_signal *held = calloc(1, sizeof(*held));

	if (!held)
		return -ENOMEM;
	held->message = sd_bus_message_ref(signal);
	STAILQ_INSERT_TAIL(&sequence->held, held, link);
	return 0;
}

static void drop_first(struct sequence *sequence)
{
	struct held_signal *held = STAILQ_FIRST(&sequence->held);

	STAILQ_REMOVE_HEAD(&sequence->held, link);
	sd_bus_message_unref(held->message);
	free(held);
}

/* Reads the first signal that is the daemon's into the scan, and returns it or NULL. */
static const struct held_signal *read_first(struct sequence *sequence)
{
	for (struct held_signal *held; (held = STAILQ_FIRST(&sequence->held));) {
		/* sd-bus cannot check a well-known sender, and anyone may send us a signal. */
		const char *sender = sd_bus_message_get_sender(held->message) ?: "";

		if (strcmp(sender, sequence->roster->link->daemon) == 0 &&
		    sd_bus_message_rewind(held->message, true) >= 0 &&
		    bus_read_event(held->message, sequence->scan) > 0) {
			held->seq = field_number(sequence->scan, "seq");
			return held;
		}
		drop_first(sequence);
	}
	return NULL;
}

static void stop_catching_up(struct sequence *sequence)
{
	link_cancel(&sequence->getting_scans);
	link_cancel(&sequence->getting_numbers);
	sequence->backlog = sd_bus_message_unref(sequence->backlog);
}

static void note_missed(struct sequence *sequence, const char *why)
{
	sequence->missed = why;
	sequence->owes_warning = true;
}

static void find_start(struct sequence *sequence, uint64_t last_seq)
{
	const struct client_options *options = sequence->roster->options;
	/* A daemon that was slow to answer may have sent scans first. */
	const struct held_signal *early = read_first(sequence);

	sequence->is_joined = true;
	sequence->joined_at = last_seq;
	sequence->done = options->start;
	if (!options->has_start || options->start.seq > last_seq)
		sequence->done.seq = last_seq;
	if (!options->has_start && early && early->seq && early->seq <= last_seq)
		sequence->done.seq = early->seq - 1;
}

void sequence_join(struct sequence *sequence, const char *backlog_id, uint64_t last_seq)
{
	struct cursor *done = &sequence->done;

	if (!sequence->is_joined)
		find_start(sequence, last_seq);
	if (*done->backlog_id && strcmp(done->backlog_id, backlog_id) != 0) {
		note_missed(sequence, "the daemon has started a new backlog");
		stop_catching_up(sequence);
		roster_forget_seqs(sequence->roster);
		done->seq = sequence->known = sequence->joined_at = sequence->stray_seq = 0;
	}
	snprintf(done->backlog_id, sizeof(done->backlog_id), "%s", backlog_id);
	sequence->has_failed = false;
}

static int fail(struct sequence *sequence)
{
	stop_catching_up(sequence);
	sequence->has_failed = true;
	return 1;
}

static int on_scans(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
	struct sequence *sequence = data;

	(void)unused;
	link_cancel(&sequence->getting_scans);
	if (sd_bus_message_get_error(reply) ||
	    sd_bus_message_enter_container(reply, 'a', "a{sv}") < 0)
		return fail(sequence);
	sequence->backlog = sd_bus_message_ref(reply);
	sequence->backlog_helped = false;
	return 1;
}

static int on_numbers(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
	struct sequence *sequence = data;

	(void)unused;
	link_cancel(&sequence->getting_numbers);
	if (sd_bus_message_get_error(reply) || bus_read_event(reply, sequence->scan) <= 0)
		return fail(sequence);
	if (sequence->done.seq &&
	    (uint64_t)field_number(sequence->scan, "FirstSeq") > sequence->done.seq + 1)
		note_missed(sequence, "the daemon no longer has them");
	return 1;
}

/* FirstSeq is asked for last, so that nothing can leave the backlog unnoticed. */
static int ask_for_backlog(struct sequence *sequence, uint64_t up_to)
{
	const struct client_options *options = sequence->roster->options;
	struct link *link = sequence->roster->link;
	struct link_call call = { BUS_ROOT,
				  BUS_MANAGER,
				  options->all ? "GetAllScans" : "GetScans",
				  .slot = &sequence->getting_scans,
				  .on_reply = on_scans,
				  .data = sequence };

	sequence->asked = up_to;
	if (*options->purpose && !options->all) {
		call.member = options->is_exclusive ? "GetScansFor" : "GetScansWith";
		TRY(link_send(link, &call, "st", options->purpose, sequence->done.seq));
	} else {
		TRY(link_send(link, &call, "t", sequence->done.seq));
	}
	return link_send(link,
			 &(struct link_call){ LINK_NUMBERS, .slot = &sequence->getting_numbers,
					      .on_reply = on_numbers, .data = sequence },
			 "s", BUS_MANAGER);
}

/* Whether the scan that has been read is for the caller, if it is new. */
static bool is_ours(struct sequence *sequence, uint64_t seq, bool is_signal)
{
	const struct client_options *options = sequence->roster->options;
	const char *id = field_text(sequence->scan, "scanner");
	const struct roster_entry *entry = roster_find(sequence->roster, id);

	if (!client_options_want(options, id))
		return false;
	/* Of two clients with one purpose, each takes the scans of the scanners that it claimed. */
	if (*options->purpose && field_equals(sequence->scan, "purpose", options->purpose))
		return !options->is_exclusive || seq <= sequence->joined_at ||
		       (entry && entry->was_ours);
	if (entry && (roster_leaves_alone(sequence->roster, entry) ||
		      (!is_signal && seq <= entry->theirs_until)))
		return false;
	/* Catching up for a purpose passes over everyone's scans, so these are counted apart. */
	if (options->is_exclusive && seq > sequence->joined_at && seq > sequence->stray_seq) {
		sequence->stray_seq = seq;
		sequence->stray = id;
	}
	return !options->is_exclusive;
}

static bool accept(struct sequence *sequence, bool is_signal)
{
	uint64_t seq = field_number(sequence->scan, "seq");
	bool is_wanted = is_ours(sequence, seq, is_signal);

	if (seq <= sequence->done.seq)
		return false;
	sequence->done.seq = seq;
	if (is_wanted && sequence->owes_warning)
		sequence->owes_warning = pubscan_event_warn(sequence->scan, "missed-scans") < 0;
	return is_wanted;
}

/* One step through the reply. A signal that waits goes before the backlog's copy of it. */
static bool take_from_backlog(struct sequence *sequence)
{
	const struct held_signal *first = STAILQ_FIRST(&sequence->held);
	int r = bus_read_event(sequence->backlog, sequence->scan);
	bool is_held = r > 0 && first && first->seq &&
		       (uint64_t)field_number(sequence->scan, "seq") >= first->seq;

	if (r > 0 && !is_held) {
		sequence->backlog_helped = true;
		return accept(sequence, false);
	}
	/* What a reply leaves out was under someone else's claim, unless the reply was cut. */
	if (r < 0)
		fail(sequence);
	else if ((is_held || !sequence->backlog_helped) && sequence->done.seq < sequence->asked)
		sequence->done.seq = sequence->asked;
	stop_catching_up(sequence);
	return false;
}

bool sequence_take(struct sequence *sequence)
{
	while (!sequence->has_failed && !sequence->getting_numbers && !sequence->stray) {
		const struct held_signal *first;
		uint64_t before;

		if (sequence->backlog) {
			if (take_from_backlog(sequence))
				return true;
			continue;
		}
		first = read_first(sequence);
		before = first ? first->seq - !!first->seq : sequence->known;
		if (sequence->done.seq < before) {
			if (ask_for_backlog(sequence, before) < 0)
				fail(sequence);
			continue;
		}
		if (!first)
			break;
		drop_first(sequence);
		if (accept(sequence, true))
			return true;
	}
	return false;
}

bool sequence_is_current(const struct sequence *sequence)
{
	return STAILQ_EMPTY(&sequence->held) && sequence->done.seq >= sequence->known;
}

void sequence_drop(struct sequence *sequence)
{
	stop_catching_up(sequence);
	while (!STAILQ_EMPTY(&sequence->held))
		drop_first(sequence);
}
