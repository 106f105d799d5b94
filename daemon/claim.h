/* SPDX-License-Identifier: MIT */
/* Claims. One belongs to a bus connection, and outlasts replugging and a restart of the daemon. */
#ifndef DAEMON_CLAIM_H
#define DAEMON_CLAIM_H

#include "ledger.h"

/* Fails if the connection @name has gone. */
int claim_take(struct ledger *ledger, const char *name, uid_t uid);
void claim_end(struct ledger *ledger);
bool claim_is_held_by(const struct ledger *ledger, const char *name);

/* Takes over the last daemon's claims whose holders are still on the bus. */
void claim_restore_all(struct daemon *daemon);

#endif
