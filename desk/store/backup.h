/* SPDX-License-Identifier: MIT */
/* The office's copy: a tally with one more table, which has the shop's files. */
#ifndef DESK_STORE_BACKUP_H
#define DESK_STORE_BACKUP_H

#include "tally.h"

/* These numbers are stored. */
enum backup_place {
	BACKUP_SETTINGS,
	BACKUP_TITLES,
	/* The folder of notes, with its answers. */
	BACKUP_NOTES,
	BACKUP_DROP_INS,
	/* In place of BACKUP_TITLES, where there is a folder of lists. */
	BACKUP_TITLE_LISTS,
};

struct backup_paths {
	const char *settings, *titles, *notes, *answers;
};

/*
 * Returns a file with no name: the tally as of one moment, as if this desk had ended then, and
 * those of the files at the @paths that are there and may be read.
 */
int backup_make(struct tally *tally, const struct backup_paths *paths);

/* Checks it whole. Returns whether it has files, unlike one of 0.2.0. Close it either way. */
int backup_open(struct sql *backup, const char *path);

/* Adds the name of each file of that @place to @names, which owns them. */
int backup_list(struct sql *backup, enum backup_place place, GPtrArray *names);

/* Replaces what is in @bytes. */
int backup_read(struct sql *backup, enum backup_place place, const char *name, GByteArray *bytes);

/* Writes the tally alone into the empty file at @path. */
int backup_write_tally(struct sql *backup, const char *path);

#endif
