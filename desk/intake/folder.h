/* SPDX-License-Identifier: MIT */
/* Changing the folder of delivery notes, so that a load never sees half a change. */
#ifndef DESK_INTAKE_FOLDER_H
#define DESK_INTAKE_FOLDER_H

#include "host/common/util.h"

/* Below the folder. What is removed or replaced goes there, and is not read. */
#define FOLDER_REMOVED ".removed"

/* -ENOENT unless @name is that of a note in the folder. */
int folder_check_note(const char *folder, const char *name);

/* Has @write make the file @name, in place of the note @replaces unless that is NULL. */
int folder_save(const char *folder, const char *name, const char *replaces,
		void (*write)(FILE *out, const void *data), const void *data);

int folder_remove(const char *folder, const char *name);

#endif
