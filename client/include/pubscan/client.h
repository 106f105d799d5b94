/* SPDX-License-Identifier: MIT */
/*
 * libpubscan-client: the daemon's scans, each once and in order.
 *
 * Make a client, and add its descriptor to your event loop. Whenever that is readable, call
 * pubscan_client_dispatch() until it returns 0. The client finds the daemon, claims the scanners
 * that are plugged in, and catches up after a restart of the daemon, of the bus or of your program.
 *
 * Only pubscan_client_new() ever waits for another program. The library starts no thread, handles
 * no signal and prints nothing. One thread at a time may use a client, and no child after fork().
 * Errors and ownership are as in <pubscan.h>.
 */
#ifndef PUBSCAN_CLIENT_H
#define PUBSCAN_CLIENT_H

#include <pubscan.h>

#ifdef __cplusplus
extern "C" {
#endif

struct pubscan_client;

/*
 * Makes a client that gets the scans from now on. It waits up to three seconds for the daemon. A
 * daemon that is away is no failure: the first status says so, and the client keeps trying.
 *
 * @options, which may be NULL, has a name and a value in turn, and then NULL. A value of NULL
 * leaves that option out. A switch is "1" or "0". A till needs only these:
 *
 *   "claim"        a switch: the scanners type nothing, and no one else gets their scans. One
 *                  that another program has is left to it, unless that leaves us none. Then
 *                  the client asks again each second
 *   "scanner"      the id of the only scanner to use
 *   "cursor_file"  a file in which the client keeps its place, and which it makes if need be.
 *                  The next client with that file goes on from there
 *   "after"        where to start if no file says so: after the scan with this `cursor`, or
 *                  with "0" at the oldest scan that the daemon has
 *
 * These are for a program that takes turns with a till:
 *
 *   "purpose"      gives only the scans that were claimed for it, by default from the oldest
 *                  on. It has 1 to 47 of A-Z a-z 0-9 . _ - and such a client never asks again
 *                  for a scanner that another program had
 *   "except"       the ids of scanners to treat as another program's, with commas between
 *   "waiting"      a switch: leaves a scanner to a program that has gone and may come back
 *   "linger"       for how many seconds, up to 60, the scanners wait for this program if it
 *                  dies. That is 10 with a cursor file, and else 0
 *   "session"      a switch: the daemon is on the session bus
 *
 * And this is for a log, which root keeps:
 *
 *   "all"          a switch: also gives the publications under other programs' claims, and never
 *                  what may be a card. Scans come up to a second late. It goes with neither
 *                  "claim" nor "purpose"
 *
 * -EINVAL: no such option or value. Of the cursor file: -EBUSY if another client has it, -EBADMSG
 * if it is damaged or some other file, -EPROTONOSUPPORT if a later release wrote it, or the error
 * from opening or writing it. Also -ENOMEM and -EMFILE.
 */
int pubscan_client_new(struct pubscan_client **client, const char *const *options);

/* Also ends its claims at once, unless pubscan_client_release() has given them a time. */
void pubscan_client_free(struct pubscan_client *client);

/* The descriptor to poll for reading. It belongs to @client, and never changes. */
int pubscan_client_fd(const struct pubscan_client *client);

/* What pubscan_client_dispatch() has brought. */
#define PUBSCAN_CLIENT_SCAN 1
#define PUBSCAN_CLIENT_STATUS 2

/*
 * Does the client's work, and returns what @event now points to, or 0 if there is nothing yet.
 * The event belongs to @client, and lasts until the next call of this function.
 *
 * A scan has the fields of `pubscan monitor --json`. It counts as handled, and the cursor file is
 * saved, when you call again. So a crash repeats at most one scan, with the same `cursor`.
 *
 * A status comes first, and then at each change of `state`, `cause`, `scanners` or `claim`:
 *
 *   state     "ready", "no-scanner", "busy", "daemon-away" or "refused"
 *   missed    1 if scans may have been lost just now, as over a reboot; else 0. The next scan
 *             then has the warning "missed-scans"
 *   cause     for "busy", "claimed" if our claim is refused. For "daemon-away", "no-bus",
 *             "not-running", "silent" or "failed". For "refused", "permission"
 *   message   in English, why the daemon is away or scans were missed
 *   scanners  a list, each with `id`, `name` and `state`, and with `refusal` in English if it
 *             could not be claimed
 *   cursor    what to give "after" to go on from here; absent until the daemon has answered
 *   claim     1 while scans may still come under its claims; else 0
 *   stray     with a "purpose": a scanner that was not claimed when a scan came on it just now
 *
 * A failure is -ENOMEM, or the error from saving the cursor file. No scan is lost by it, and the
 * client can be used further.
 */
int pubscan_client_dispatch(struct pubscan_client *client, const struct pubscan_event **event);

/*
 * Asks the @scanner, as named in a scan, for its "good" or "error" @beep.
 *
 * -EINVAL: no such beep. -ENODEV: no such scanner is known just now. -EOPNOTSUPP: it cannot beep.
 */
int pubscan_client_beep(struct pubscan_client *client, const char *scanner, const char *beep);

/*
 * Ends the claims in so many @seconds, up to 60, and makes no more. The client goes on listening.
 * A status with `claim` 0 follows the last scan under those claims. -EINVAL.
 */
int pubscan_client_release(struct pubscan_client *client, unsigned int seconds);

/* Claims from now on, as with the option "claim". Does nothing with the option "all". */
void pubscan_client_claim(struct pubscan_client *client);

#ifdef __cplusplus
}
#endif

#endif
