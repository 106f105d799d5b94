/* SPDX-License-Identifier: MIT */
/* The way to read a note or a till's sales: as told now, or else as the last file with its header.
 */
#ifndef DESK_INTAKE_WAY_H
#define DESK_INTAKE_WAY_H

#include "core/table/table.h"
#include "answers.h"

/**
 * struct way - starts zeroed, but for the first three
 * @source: the file, and how the settings say to read it
 * @told: the flags for that; NULL where there is none
 * @folder: of the notes, which has the @memory
 * @answer: what the file is read by, and is to be remembered of it
 * @header: the hash that way_note_header() was last given
 */
struct way {
	struct table_source source;
	struct answer told;
	const char *folder;

	struct answers memory;
	struct answer answer;
	char header[20], columns[1024];
};

/*
 * Starts the answer with the columns, the sheet and the encoding. Returns the earlier answer that
 * they are from, or NULL. @try_reading reads the file quietly by way_source(), and then calls
 * way_note_header(). @choice is one more entry for the columns, or "".
 */
const struct answer *way_find(struct way *way, bool is_sales, const char *choice,
			      int (*try_reading)(void *data), void *data);

struct table_source way_source(const struct way *way, bool report_faults);
void way_note_header(struct way *way, uint64_t hash);
bool way_has_header(const struct way *way, const struct answer *answer);

#endif
