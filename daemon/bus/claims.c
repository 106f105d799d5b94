// SPDX-License-Identifier: MIT
#include "claims.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "daemon/common/fdstore.h"

/*
 * The first line is the bus's id, since unique names start again with each bus, and the format's
 * version. Each further line is a scanner's id, a unique name, a uid and, from version 2, perhaps a
 * purpose. After that may come the seconds that the claim lingers, which an older daemon passes
 * over.
 */
#define CLAIMS_FILE "claims"
#define CLAIMS_VERSION 2
/* No connection can have it, and it still fills its place in the line. */
#define NO_NAME "-"

static const char *bus_id(const struct claims *claims, char text[SD_ID128_STRING_MAX])
{
	sd_id128_t id = SD_ID128_NULL;

	sd_bus_get_bus_id(claims->bus, &id);
	return sd_id128_to_string(id, text);
}

static int write_claims(const struct claims *claims, int fd)
{
	char id[SD_ID128_STRING_MAX];
	struct claim *claim;

	if (fd < 0 || dprintf(fd, "%s %d\n", bus_id(claims, id), CLAIMS_VERSION) < 0)
		return -errno;
	LIST_FOREACH(claim, &claims->list, link)
		if (dprintf(fd, "%s %s %u %s %.0u\n", claim->known->id, claim->name, claim->uid,
			    claim->purpose, claim->linger_s) < 0)
			return -errno;
	return 0;
}

static int save_in_folder(const struct claims *claims, int dir)
{
	CLEANUP(closep)
	int fd = openat(dir, CLAIMS_FILE ".new", O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);

	TRY(write_claims(claims, fd));
	return renameat(dir, CLAIMS_FILE ".new", dir, CLAIMS_FILE) < 0 ? -errno : 0;
}

static int save_in_memory(struct claims *claims)
{
	unlinkat(claims->runtime_dir, CLAIMS_FILE, 0);
	if (claims->memory < 0)
		claims->memory = TRY(fdstore_new_file(FDSTORE_OTHER CLAIMS_FILE));
	if (ftruncate(claims->memory, 0) < 0 || lseek(claims->memory, 0, SEEK_SET) < 0)
		return -errno;
	return write_claims(claims, claims->memory);
}

static void save_claims(struct claims *claims)
{
	int r = claims->memory >= 0 || save_in_folder(claims, claims->runtime_dir) < 0 ?
			save_in_memory(claims) :
			0;

	if (r < 0)
		log_warning("cannot save the claims, so a restart will end them: %s", strerror(-r));
}

static int on_lingered(sd_event_source *timer, uint64_t now, void *data)
{
	(void)timer, (void)now;
	claim_end(data);
	return 0;
}

static void linger_or_end(struct claim *claim)
{
	claim->track = sd_bus_track_unref(claim->track);
	if (!claim->linger_s ||
	    sd_event_add_time_relative(claim->claims->scanners->loop, &claim->timer,
				       CLOCK_MONOTONIC, claim->linger_s * (NS_PER_S / 1000), 0,
				       on_lingered, claim) < 0)
		claim_end(claim);
}

static int on_claimant_gone(sd_bus_track *track, void *data)
{
	(void)track;
	linger_or_end(data);
	return 1;
}

static void claim_free(struct claim *claim)
{
	claim->known->claimed = false;
	LIST_REMOVE(claim, link);
	sd_bus_track_unref(claim->track);
	sd_event_source_disable_unref(claim->timer);
	free(claim->name);
	free(claim);
}

/* NULL without memory. */
static struct claim *claim_add(struct claims *claims, struct known_scanner *known, const char *name,
			       uid_t uid, const char *purpose)
{
	struct claim *claim = malloc(sizeof(*claim));

	if (!claim)
		return NULL;
	*claim = (struct claim){
		.claims = claims, .known = known, .name = strdup(name), .uid = uid
	};
	snprintf(claim->purpose, sizeof(claim->purpose), "%s", purpose);
	known->claimed = true;
	LIST_INSERT_HEAD(&claims->list, claim, link);
	if (claim->name)
		return claim;
	claim_free(claim);
	return NULL;
}

/* Fails if the claimant has gone. */
static int claim_track(struct claim *claim)
{
	CLEANUP(sd_bus_track_unrefp) sd_bus_track *track = NULL;

	TRY(sd_bus_track_new(claim->claims->bus, &track, on_claimant_gone, claim));
	TRY(sd_bus_track_add_name(track, claim->name));
	claim->track = sd_bus_track_ref(track);
	return 0;
}

/* What was scanned before a claim changes goes to those who were entitled to it then. */
static void before_change(const struct claims *claims, const struct known_scanner *known)
{
	struct scanner *scanner = scanner_find(claims->scanners, known);

	if (scanner)
		scanner_drain(scanner);
}

static void after_change(struct claims *claims, const struct known_scanner *known)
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

int claims_read_purpose(sd_bus_message *call, const char **purpose, sd_bus_error *error)
{
	size_t len;

	TRY(sd_bus_message_read(call, "s", purpose));
	len = strspn(*purpose, SCANNER_NAME_CHARACTERS);
	if (len && len <= BUS_PURPOSE_MAX && !(*purpose)[len])
		return 0;
	return sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS,
				 "a purpose has 1 to %d of A-Z a-z 0-9 . _ -", BUS_PURPOSE_MAX);
}

int claims_take(struct claims *claims, struct known_scanner *known, const char *name, uid_t uid,
		const char *purpose)
{
	struct claim *claim;
	int r;

	before_change(claims, known);
	claim = claim_add(claims, known, name, uid, purpose);
	if (!claim)
		return -ENOMEM;
	r = claim_track(claim);
	if (r < 0)
		claim_free(claim);
	else
		after_change(claims, known);
	return r;
}

int claim_take_over(struct claim *claim, const char *name)
{
	char *copy = strdup(name);

	if (!copy)
		return -ENOMEM;
	free(claim->name);
	claim->name = copy;
	TRY(claim_track(claim));
	claim->timer = sd_event_source_disable_unref(claim->timer);
	claim_set_linger(claim, 0);
	return 0;
}

void claim_set_linger(struct claim *claim, unsigned int seconds)
{
	claim->linger_s = seconds;
	save_claims(claim->claims);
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
	return claim && claim->track && name && strcmp(claim->name, name) == 0;
}

static void restore_claim(struct claims *claims, const char *line, bool same_bus)
{
	char id[64], name[256], uid[16], purpose[64] = "", linger[3] = "";
	struct known_scanner *known;
	struct claim *claim;

	if (sscanf(line, "%63s %255s %15s %63s %2s", id, name, uid, purpose, linger) < 3)
		return;
	known = known_get(&claims->scanners->known, id);
	if (!known || known->claimed)
		return;
	/* On another bus the name may be anyone's, and no signal must go to it. */
	claim = claim_add(claims, known, same_bus ? name : NO_NAME, strtoul(uid, NULL, 10),
			  purpose);
	if (!claim)
		return;
	claim->linger_s = strtoul(linger, NULL, 10);
	if ((!same_bus || claim_track(claim) < 0) && !*purpose)
		claim_free(claim);
}

static FILE *open_saved(struct claims *claims)
{
	int fd;

	claims->memory = fdstore_take(FDSTORE_OTHER CLAIMS_FILE);
	fd = claims->memory >= 0 ? dup(claims->memory) :
				   openat(claims->runtime_dir, CLAIMS_FILE, O_RDONLY | O_CLOEXEC);
	return fd < 0 || lseek(fd, 0, SEEK_SET) < 0 ? NULL : fdopen(fd, "r");
}

void claims_restore(struct claims *claims)
{
	CLEANUP(fclosep) FILE *file = open_saved(claims);
	char line[512], ours[SD_ID128_STRING_MAX];
	bool same_bus;

	if (!file || !fgets(line, sizeof(line), file))
		return;
	if (strtol(line + strcspn(line, " "), NULL, 10) > CLAIMS_VERSION) {
		log_warning("the claims were saved by a newer pubscand, so they end here");
		return;
	}
	same_bus = strncmp(line, bus_id(claims, ours), sizeof(ours) - 1) == 0;
	while (fgets(line, sizeof(line), file))
		restore_claim(claims, line, same_bus);
}

void claims_end_abandoned(struct claims *claims)
{
	for (struct claim *claim = LIST_FIRST(&claims->list), *next; claim; claim = next) {
		next = LIST_NEXT(claim, link);
		if (!claim->track)
			linger_or_end(claim);
	}
}

void claims_clear(struct claims *claims)
{
	for (struct claim *claim = LIST_FIRST(&claims->list), *next; claim; claim = next) {
		next = LIST_NEXT(claim, link);
		claim_free(claim);
	}
}
