// SPDX-License-Identifier: MIT
#include "claims.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

/* The first line is the bus's id, since unique names start again with each bus. */
#define CLAIMS_FILE "claims"

static const char *bus_id(const struct claims *claims, char text[SD_ID128_STRING_MAX])
{
	sd_id128_t id = SD_ID128_NULL;

	sd_bus_get_bus_id(claims->bus, &id);
	return sd_id128_to_string(id, text);
}

static int write_claims(const struct claims *claims, int dir)
{
	CLEANUP(closep)
	int fd = openat(dir, CLAIMS_FILE ".new", O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
	char id[SD_ID128_STRING_MAX];
	struct claim *claim;

	if (fd < 0 || dprintf(fd, "%s\n", bus_id(claims, id)) < 0)
		return -errno;
	LIST_FOREACH(claim, &claims->list, link)
		if (dprintf(fd, "%s %s %u\n", claim->known->id, claim->name, claim->uid) < 0)
			return -errno;
	return renameat(dir, CLAIMS_FILE ".new", dir, CLAIMS_FILE) < 0 ? -errno : 0;
}

static void save_claims(const struct claims *claims)
{
	int r = claims->runtime_dir < 0 ? 0 : write_claims(claims, claims->runtime_dir);

	if (r < 0)
		log_warning("cannot save the claims, so a restart will end them: %s", strerror(-r));
}

static int on_claimant_gone(sd_bus_track *track, void *data)
{
	(void)track;
	claim_end(data);
	return 1;
}

static void claim_free(struct claim *claim)
{
	claim->known->claimed = false;
	LIST_REMOVE(claim, link);
	sd_bus_track_unref(claim->track);
	free(claim->name);
	free(claim);
}

static int claim_add(struct claims *claims, struct known_scanner *known, const char *name,
		     uid_t uid)
{
	struct claim *claim = malloc(sizeof(*claim));
	int r;

	if (!claim)
		return -ENOMEM;
	*claim = (struct claim){
		.claims = claims, .known = known, .name = strdup(name), .uid = uid
	};
	known->claimed = true;
	LIST_INSERT_HEAD(&claims->list, claim, link);
	r = claim->name ? sd_bus_track_new(claims->bus, &claim->track, on_claimant_gone, claim) :
			  -ENOMEM;
	if (r >= 0)
		r = sd_bus_track_add_name(claim->track, name);
	if (r < 0)
		claim_free(claim);
	return r;
}

/* What was scanned before a claim changes goes to those who were entitled to it then. */
static void before_change(const struct claims *claims, const struct known_scanner *known)
{
	struct scanner *scanner = scanner_find(claims->scanners, known);

	if (scanner)
		scanner_drain(scanner);
}

static void after_change(const struct claims *claims, const struct known_scanner *known)
{
	struct scanner *scanner = scanner_find(claims->scanners, known);

	save_claims(claims);
	if (scanner)
		scanner_update(scanner);
}

struct claim *claims_find(const struct claims *claims, const char *id)
{
	struct claim *claim;

	LIST_FOREACH(claim, &claims->list, link)
		if (strcmp(claim->known->id, id) == 0)
			return claim;
	return NULL;
}

int claims_take(struct claims *claims, struct known_scanner *known, const char *name, uid_t uid)
{
	before_change(claims, known);
	TRY(claim_add(claims, known, name, uid));
	after_change(claims, known);
	return 0;
}

void claim_end(struct claim *claim)
{
	struct known_scanner *known = claim->known;
	struct claims *claims = claim->claims;

	before_change(claims, known);
	claim_free(claim);
	/* A client that goes must not leave the scanner dead. */
	known->disabled = false;
	after_change(claims, known);
}

bool claim_is_held_by(const struct claim *claim, const char *name)
{
	return claim && name && strcmp(claim->name, name) == 0;
}

void claims_restore(struct claims *claims)
{
	int fd = openat(claims->runtime_dir, CLAIMS_FILE, O_RDONLY | O_CLOEXEC);
	CLEANUP(fclosep) FILE *file = fd < 0 ? NULL : fdopen(fd, "r");
	char id[64], name[256], uid[16], ours[SD_ID128_STRING_MAX];

	if (!file || fscanf(file, "%63s", id) != 1 || strcmp(id, bus_id(claims, ours)) != 0)
		return;
	while (fscanf(file, "%63s %255s %15s", id, name, uid) == 3) {
		struct known_scanner *known = known_get(&claims->scanners->known, id);

		if (known && !known->claimed)
			claim_add(claims, known, name, strtoul(uid, NULL, 10));
	}
}

void claims_clear(struct claims *claims)
{
	for (struct claim *claim = LIST_FIRST(&claims->list), *next; claim; claim = next) {
		next = LIST_NEXT(claim, link);
		claim_free(claim);
	}
}
