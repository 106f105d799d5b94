// SPDX-License-Identifier: MIT
#include "claim.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "scanner.h"

/* The first line is the bus's id, since unique names start again with each bus. */
#define CLAIMS_FILE "claims"

static const char *bus_id(struct daemon *daemon, char text[SD_ID128_STRING_MAX])
{
	sd_id128_t id = SD_ID128_NULL;

	sd_bus_get_bus_id(daemon->bus, &id);
	return sd_id128_to_string(id, text);
}

static int write_claims(struct daemon *daemon, int dir)
{
	CLEANUP(closep)
	int fd = openat(dir, CLAIMS_FILE ".new", O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
	char id[SD_ID128_STRING_MAX];
	struct ledger *ledger;

	if (fd < 0 || dprintf(fd, "%s\n", bus_id(daemon, id)) < 0)
		return -errno;
	LIST_FOREACH(ledger, &daemon->ledgers, link)
		if (ledger->claimant &&
		    dprintf(fd, "%s %s %u\n", ledger->id, ledger->claimant, ledger->claim_uid) < 0)
			return -errno;
	return renameat(dir, CLAIMS_FILE ".new", dir, CLAIMS_FILE) < 0 ? -errno : 0;
}

static void save(struct daemon *daemon)
{
	int r = daemon->runtime_dir < 0 ? 0 : write_claims(daemon, daemon->runtime_dir);

	if (r < 0)
		log_warning("cannot save the claims, so a restart will end them: %s", strerror(-r));
}

static int on_claimant_gone(sd_bus_track *track, void *data)
{
	(void)track;
	claim_end(data);
	return 1;
}

static int track(struct ledger *ledger, const char *name, uid_t uid)
{
	CLEANUP(sd_bus_track_unrefp) sd_bus_track *tracker = NULL;

	TRY(sd_bus_track_new(ledger->daemon->bus, &tracker, on_claimant_gone, ledger));
	TRY(sd_bus_track_add_name(tracker, name));
	ledger->claimant = strdup(name);
	if (!ledger->claimant)
		return -ENOMEM;
	ledger->claim_uid = uid;
	ledger->claim_track = sd_bus_track_ref(tracker);
	return 0;
}

static void changed(struct ledger *ledger)
{
	save(ledger->daemon);
	if (ledger->scanner)
		scanner_update(ledger->scanner);
}

/* What was scanned before a claim changes goes to those who were entitled to it then. */
static void publish_waiting(struct ledger *ledger)
{
	if (ledger->scanner)
		scanner_drain(ledger->scanner);
}

int claim_take(struct ledger *ledger, const char *name, uid_t uid)
{
	publish_waiting(ledger);
	TRY(track(ledger, name, uid));
	changed(ledger);
	return 0;
}

void claim_end(struct ledger *ledger)
{
	publish_waiting(ledger);
	ledger->claim_track = sd_bus_track_unref(ledger->claim_track);
	free(ledger->claimant);
	ledger->claimant = NULL;
	/* A client that goes must not leave the scanner dead. */
	ledger->disabled = false;
	changed(ledger);
}

bool claim_is_held_by(const struct ledger *ledger, const char *name)
{
	return ledger && ledger->claimant && name && strcmp(ledger->claimant, name) == 0;
}

void claim_restore_all(struct daemon *daemon)
{
	int fd = openat(daemon->runtime_dir, CLAIMS_FILE, O_RDONLY | O_CLOEXEC);
	CLEANUP(fclosep) FILE *file = fd < 0 ? NULL : fdopen(fd, "r");
	char id[64], name[256], uid[16], ours[SD_ID128_STRING_MAX];

	if (!file || fscanf(file, "%63s", id) != 1 || strcmp(id, bus_id(daemon, ours)) != 0)
		return;
	while (fscanf(file, "%63s %255s %15s", id, name, uid) == 3) {
		struct ledger *ledger = ledger_get(daemon, id);

		if (ledger && !ledger->claimant)
			track(ledger, name, strtoul(uid, NULL, 10));
	}
}
