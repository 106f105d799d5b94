/* SPDX-License-Identifier: MIT */
/*
 * Taking a supplier's note in, with no screen:
 *
 *	intake_open()
 *	intake_examine(), and again after each intake_answer()
 *	intake_save()
 *	intake_close()
 *
 * Errors go to the source's reporter.
 */
#ifndef DESK_INTAKE_INTAKE_H
#define DESK_INTAKE_INTAKE_H

#include "interview.h"

/* Takes over @fd, from input_file_open(), or passes its error on. Close it even on failure. */
int intake_open(struct intake *intake, int fd);
void intake_close(struct intake *intake);

/*
 * Reads the file by what is known so far. Only if this @is_last does it report bad rows, and join
 * the note with the others.
 */
int intake_examine(struct intake *intake, bool is_last);

/* Of enum delivery_doubt: the @row's own, and those that joining has raised. */
unsigned int intake_doubts(const struct intake *intake, size_t row);

/* Call once no topic is open. */
int intake_save(struct intake *intake);

#endif
