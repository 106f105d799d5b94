// SPDX-License-Identifier: MIT
/*
 * The one rule for who gets a scan. A till, a page and a desk differ only in the calls they make.
 *
 * State      A scan goes to        Who may claim it                     Ends
 * free       everyone              anyone
 * held       the holder            no one else                          at Release
 * kept       the claim's purpose   its user, for that purpose           in time, or at Release
 * reserved   everyone              anyone, but not by ClaimIfFree       in time
 *
 * From held, on      with a purpose            with none
 * Leave(N)           kept for N seconds        reserved for N seconds
 * the holder's end   kept for its Linger       reserved for its Linger
 * the bus's end      the same, at least 10 s   reserved for its Linger
 *
 * A claim leads to held, and an end to free. No time at all is an end. A scanner types unless it is
 * held or kept, and is enabled whenever a holder goes.
 *
 * Unplugging changes no state, and nor does a restart of the daemon. Times run on while no daemon
 * does, and a holder that went meanwhile went when it was last seen.
 */
#include "claims.h"

#include <errno.h>
#include <string.h>

#include "core/common/buffer.h"
#include "connection.h"

#define US_PER_S 1000000ULL
#define SEEN_EVERY_US US_PER_S
#define TIMER_ACCURACY_US 10000
/* The holder most likely lives, and has to find the next bus. */
#define RECONNECT_S 10

static void save_claims(struct claims *claims)
{
	struct buffer all = { 0 };
	struct claim *claim;
	int r = 0;

	LIST_FOREACH(claim, &claims->list, link)
		r = r ?: buffer_append(&all, &claim->terms, sizeof(claim->terms));
	r = r	  ?:
		    claims_file_write(&claims->file, (void *)all.bytes,
				      all.len / sizeof(claim->terms));
	free(all.bytes);
	if (r < 0 && log_is_due(claims->failures, claims->failures + 1))
		log_warning("cannot save the claims, so a restart will end them: %s", strerror(-r));
	claims->failures += r < 0;
}

static struct claim *find_any(const struct claims *claims, const char *id)
{
	struct claim *claim;

	LIST_FOREACH(claim, &claims->list, link)
		if (strcmp(claim->terms.scanner, id) == 0)
			return claim;
	return NULL;
}

struct claim *claims_find(const struct claims *claims, const char *id)
{
	struct claim *claim = find_any(claims, id);

	return claim && claim->terms.state != CLAIM_RESERVED ? claim : NULL;
}

const struct claim *claims_find_owner(const struct claims *claims, const char *id, u64 time_ns)
{
	const struct claim *claim = claims_find(claims, id);
	int64_t age_us;

	if (!claim || claim->terms.state == CLAIM_HELD || claim->left_unseen)
		return claim;
	/* The daemon may have been held up, or away, when the claim was to end. */
	age_us = (int64_t)(clock_ns(CLOCK_REALTIME) - time_ns) / 1000;
	return (int64_t)(claims_now_us() - claim->terms.time_us) <= (age_us > 0 ? age_us : 0) ?
		       claim :
		       NULL;
}

bool claim_is_held_by(const struct claim *claim, const char *name)
{
	return claim && claim->track && name && strcmp(claim->terms.name, name) == 0;
}

/* What was scanned before a claim changes goes to those who were entitled to it then. */
static void before_change(const struct claims *claims, const struct known_scanner *known)
{
	struct scanner *scanner = scanner_find(claims->scanners, known);

	if (scanner)
		scanner_drain(scanner);
}

static void set_timer(struct claim *claim)
{
	const struct claim_terms *terms = &claim->terms;
	bool held = terms->state == CLAIM_HELD;

	sd_event_source_set_time(claim->timer, terms->time_us + (held ? SEEN_EVERY_US : 0));
	sd_event_source_set_enabled(claim->timer, held && !*terms->purpose && !terms->linger_s ?
							  SD_EVENT_OFF :
							  SD_EVENT_ONESHOT);
}

static void after_change(struct claims *claims, struct known_scanner *known)
{
	struct scanner *scanner = scanner_find(claims->scanners, known);
	struct claim *claim = find_any(claims, known->id);

	known->claimed = claims_find(claims, known->id);
	known->reserved = claim && !known->claimed;
	if (claim)
		set_timer(claim);
	save_claims(claims);
	if (scanner)
		scanner_update(scanner);
}

static void claim_free(struct claim *claim)
{
	LIST_REMOVE(claim, link);
	sd_bus_track_unref(claim->track);
	sd_event_source_disable_unref(claim->timer);
	free(claim);
}

void claim_end(struct claim *claim)
{
	struct known_scanner *known = claim->known;
	struct claims *claims = claim->claims;

	before_change(claims, known);
	known->disabled &= claim->terms.state == CLAIM_RESERVED;
	claim_free(claim);
	after_change(claims, known);
}

static void forget_holder(struct claim *claim)
{
	claim->track = sd_bus_track_unref(claim->track);
	*claim->terms.name = '\0';
}

static void stop_holding(struct claim *claim, u64 since_us, unsigned int seconds)
{
	claim->terms.state = *claim->terms.purpose ? CLAIM_KEPT : CLAIM_RESERVED;
	claim->terms.time_us = since_us + seconds * US_PER_S;
	if (claim->terms.state == CLAIM_RESERVED)
		forget_holder(claim);
}

void claim_leave(struct claim *claim, unsigned int seconds)
{
	if (!seconds) {
		claim_end(claim);
		return;
	}
	before_change(claim->claims, claim->known);
	stop_holding(claim, claims_now_us(), seconds);
	claim->known->disabled = false;
	after_change(claim->claims, claim->known);
}

static void note_terms(struct claim *claim)
{
	if (claim->terms.state == CLAIM_HELD)
		claim->terms.time_us = claims_now_us();
	set_timer(claim);
	save_claims(claim->claims);
}

void claim_set_linger(struct claim *claim, unsigned int seconds)
{
	claim->terms.linger_s = seconds;
	note_terms(claim);
}

static int on_holder_gone(sd_bus_track *track, void *data)
{
	struct claim *claim = data;

	(void)track;
	/*
	 * A bus that ends takes every name with it. The next daemon then finds the claim as it was.
	 * Only with a purpose does that differ from the holder's end, so no till waits for this
	 * call.
	 */
	if (*claim->terms.purpose ? !connection_is_alive(claim->claims->bus) :
				    sd_bus_is_open(claim->claims->bus) <= 0)
		return 1;
	before_change(claim->claims, claim->known);
	forget_holder(claim);
	if (claim->terms.state == CLAIM_HELD) {
		claim_leave(claim, claim->terms.linger_s);
	} else {
		claim->known->disabled = false;
		after_change(claim->claims, claim->known);
	}
	return 1;
}

static int on_timer(sd_event_source *timer, uint64_t due, void *data)
{
	struct claim *claim = data;

	(void)timer, (void)due;
	if (claim->terms.state == CLAIM_HELD)
		note_terms(claim);
	else
		claim_end(claim);
	return 0;
}

/* NULL without memory. */
static struct claim *claim_new(struct claims *claims, struct known_scanner *known)
{
	struct claim *claim = calloc(1, sizeof(*claim));

	if (!claim || sd_event_add_time(claims->scanners->loop, &claim->timer, CLOCK_BOOTTIME,
					UINT64_MAX, TIMER_ACCURACY_US, on_timer, claim) < 0) {
		free(claim);
		return NULL;
	}
	claim->claims = claims;
	claim->known = known;
	LIST_INSERT_HEAD(&claims->list, claim, link);
	return claim;
}

/* Fails if that connection has gone. */
static int track_holder(struct claim *claim, const char *name)
{
	CLEANUP(sd_bus_track_unrefp) sd_bus_track *track = NULL;

	TRY(sd_bus_track_new(claim->claims->bus, &track, on_holder_gone, claim));
	TRY(sd_bus_track_add_name(track, name));
	sd_bus_track_unref(claim->track);
	claim->track = sd_bus_track_ref(track);
	return 0;
}

int claims_check_others(const struct claims *claims, const char *id, const char *name,
			sd_bus_error *error)
{
	const struct claim *claim = claims_find(claims, id);

	if (!claim || claim_is_held_by(claim, name))
		return 0;
	if (claim->terms.state == CLAIM_KEPT)
		return sd_bus_error_setf(error, BUS_ERROR_BUSY,
					 "%s is kept for a moment for a client that has gone", id);
	return sd_bus_error_setf(error, BUS_ERROR_BUSY, "%s is claimed by another client", id);
}

/* The column "Who may claim it". */
static int check_claimant(const struct claim *claim, const struct claimant *claimant,
			  sd_bus_error *error)
{
	const struct claim_terms *terms = &claim->terms;
	bool same_purpose = strcmp(terms->purpose, claimant->purpose) == 0;

	if (terms->state == CLAIM_RESERVED && claimant->waiting)
		return sd_bus_error_setf(error, BUS_ERROR_BUSY,
					 "%s is reserved for a client that may come back",
					 terms->scanner);
	if (terms->state == CLAIM_RESERVED ||
	    (terms->state == CLAIM_KEPT && same_purpose && terms->uid == claimant->uid))
		return 0;
	TRY(claims_check_others(claim->claims, terms->scanner, claimant->name, error));
	return same_purpose ?
		       0 :
		       sd_bus_error_setf(error, BUS_ERROR_BUSY,
					 "you have claimed %s for another purpose", terms->scanner);
}

int claims_take(struct claims *claims, struct known_scanner *known, const struct claimant *claimant,
		sd_bus_error *error)
{
	struct claim *former = find_any(claims, known->id), *claim;
	/* One that stays after a Leave may die before it can ask again. */
	unsigned int linger_s =
		claim_is_held_by(former, claimant->name) ? former->terms.linger_s : 0;
	bool is_new = !known->claimed;
	int r;

	if (former)
		TRY(check_claimant(former, claimant, error));
	if (former && former->terms.state == CLAIM_HELD)
		return 0;
	before_change(claims, known);
	claim = former ?: claim_new(claims, known);
	r = claim ? track_holder(claim, claimant->name) : -ENOMEM;
	if (r < 0) {
		if (claim && !former)
			claim_free(claim);
		return r;
	}
	claim->left_unseen = false;
	claim->terms = (struct claim_terms){ .uid = claimant->uid,
					     .linger_s = linger_s,
					     .time_us = claims_now_us() };
	memcpy(claim->terms.scanner, known->id, sizeof(known->id));
	snprintf(claim->terms.name, sizeof(claim->terms.name), "%s", claimant->name);
	snprintf(claim->terms.purpose, sizeof(claim->terms.purpose), "%s", claimant->purpose);
	after_change(claims, known);
	return is_new;
}

int claims_read_purpose(sd_bus_message *call, bool may_be_empty, const char **purpose,
			sd_bus_error *error)
{
	TRY(sd_bus_message_read(call, "s", purpose));
	if (bus_is_purpose(*purpose) || (may_be_empty && !**purpose))
		return 0;
	return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS,
				 "a purpose has 1 to %d of A-Z a-z 0-9 . _ -", BUS_PURPOSE_MAX);
}

static void restore_claim(void *data, const struct claim_terms *terms, bool same_bus)
{
	struct claims *claims = data;
	struct known_scanner *known = known_get(&claims->scanners->known, terms->scanner);
	struct claim *claim =
		known && !find_any(claims, terms->scanner) ? claim_new(claims, known) : NULL;
	unsigned int seconds = terms->linger_s;

	if (!claim)
		return;
	claim->terms = *terms;
	/* A folder that was named by hand may hold the times of another boot. */
	if (terms->time_us > claims_now_us() + BUS_LINGER_MAX_S * US_PER_S)
		claim->terms.time_us = 0;
	/* On another bus the name may be anyone's, and no signal must go to it. */
	if (!same_bus || !*terms->name || track_holder(claim, terms->name) < 0)
		forget_holder(claim);
	if (!claim->track && terms->state == CLAIM_HELD) {
		if (!same_bus && *terms->purpose && seconds < RECONNECT_S)
			seconds = RECONNECT_S;
		stop_holding(claim, claim->terms.time_us, seconds);
		claim->left_unseen = true;
	}
	known->claimed = claim->terms.state != CLAIM_RESERVED;
	known->reserved = !known->claimed;
	set_timer(claim);
}

void claims_restore(struct claims *claims)
{
	sd_bus_get_bus_id(claims->bus, &claims->file.bus_id);
	claims_file_read(&claims->file, restore_claim, claims);
}

void claims_end_overdue(struct claims *claims)
{
	for (struct claim *claim = LIST_FIRST(&claims->list), *next; claim; claim = next) {
		next = LIST_NEXT(claim, link);
		if (claim->terms.state != CLAIM_HELD && claim->terms.time_us <= claims_now_us())
			claim_end(claim);
	}
}

void claims_clear(struct claims *claims)
{
	for (struct claim *claim = LIST_FIRST(&claims->list), *next; claim; claim = next) {
		next = LIST_NEXT(claim, link);
		claim_free(claim);
	}
}
