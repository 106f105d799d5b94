/* SPDX-License-Identifier: MIT */
/* Puts the scans of the signals and of the backlog into one order, each once. */
#ifndef CLIENT_LIBRARY_SEQUENCE_H
#define CLIENT_LIBRARY_SEQUENCE_H

#include "roster.h"

struct held_signal;

/**
 * struct sequence - starts zeroed, but for the first three
 * @scan: what sequence_take() has given
 * @held: the signals that have not had their turn
 * @is_joined: the daemon has answered once, and so the numbers below have been set
 * @done: the last scan that was given or passed over
 * @joined_at: the last seq before we came
 * @known: the last seq that the daemon is known to have
 * @asked: what it was known to have when @backlog was asked for
 * @backlog: the reply to GetScans, which is not read while a call is in a slot
 * @has_failed: a call has, so nothing is given until the daemon has been looked at again
 * @missed: why scans may have been lost, until the caller takes that; or NULL
 * @stray: the same for the scanner of a scan that its purpose has lost, and @stray_seq that scan's
 * @owes_warning: scans were missed, and no scan has said so
 */
struct sequence {
	struct roster *roster;
	struct pubscan_event *scan;
	STAILQ_HEAD(, held_signal) held;

	bool is_joined;
	struct cursor done;
	uint64_t joined_at, known, asked, stray_seq;
	sd_bus_message *backlog;
	sd_bus_slot *getting_scans, *getting_numbers;
	bool backlog_helped, has_failed, owes_warning;
	const char *missed, *stray;
};

/* Takes the daemon's BacklogId and LastSeq, before any claim. */
void sequence_join(struct sequence *sequence, const char *backlog_id, uint64_t last_seq);

/* Takes a signal Scanned, whoever has sent it. If this fails, the backlog has to give it. */
int sequence_hold(struct sequence *sequence, sd_bus_message *signal);

/* Whether @scan is now the next. It also stops at a stray. */
bool sequence_take(struct sequence *sequence);

/* Whether it has given all that it knows of. */
bool sequence_is_current(const struct sequence *sequence);

/* For a bus that has gone. */
void sequence_drop(struct sequence *sequence);

#endif
