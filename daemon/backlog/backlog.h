/* SPDX-License-Identifier: MIT */
/* The latest scans, numbered, in memory that outlives a restart of the daemon. */
#ifndef DAEMON_BACKLOG_BACKLOG_H
#define DAEMON_BACKLOG_BACKLOG_H

#include <systemd/sd-id128.h>

#include "host/event/bus.h"
#include "host/settings/match.h"

#define NOT_CLAIMED ((u32)-1)
/* The machine's date could not be right when the scan was made. */
#define ENTRY_CLOCK_UNSET 0x01
/* What was scanned has been wiped. The entry only keeps its seq from being given again. */
#define ENTRY_FORGOTTEN 0x02

/* A scan, with what it takes to make its event again. */
struct backlog_entry {
	u32 format;
	/* The user who held the claim, or NOT_CLAIMED. */
	u32 claim_uid;
	u64 seq;
	u32 conversion;
	/* ENTRY_* */
	u32 flags;
	char scanner[SCANNER_ID_MAX + 1];

	/* Format 1 ends here. Each new backlog has a random id, so id and seq never come twice. */
	sd_id128_t backlog_id;
	/* What the claim was for, or "". */
	char purpose[BUS_PURPOSE_MAX + 1];
};

struct backlog;

/* @dir is a folder on a tmpfs, which is borrowed. If it is -1 or gets full, memory is used. */
int backlog_open(struct backlog **backlog, int dir);
void backlog_close(struct backlog *backlog);

sd_id128_t backlog_id(const struct backlog *backlog);

/* The oldest seq that is held or yet to come, and the newest that was given out. */
u64 backlog_first_seq(const struct backlog *backlog);
u64 backlog_last_seq(const struct backlog *backlog);

/* Whether scans after @seq are no longer held. 0 stands for the start of this backlog. */
bool backlog_has_missed(const struct backlog *backlog, u64 seq);

/* The newest entry if it was made from @record, else NULL. */
const struct backlog_entry *backlog_find_repeat(const struct backlog *backlog,
						const struct pubscan_record *record);

/* The id of the scanner that made the newest entry, or "". */
const char *backlog_last_scanner(const struct backlog *backlog);

/* Gives @entry the id and the next seq, even where storing it fails. */
int backlog_append(struct backlog *backlog, struct backlog_entry *entry,
		   const struct pubscan_record *record, const u8 *raw);

/* What a visitor returns to have its scan wiped, and to go on. */
#define BACKLOG_FORGET 2

/* Calls @visit for each scan after @seq, oldest first, until it returns 1 or an error. */
typedef int (*backlog_visit_fn)(void *data, const struct backlog_entry *entry,
				const struct pubscan_record *record);
int backlog_read(const struct backlog *backlog, u64 seq, backlog_visit_fn visit, void *data);

#endif
