/* SPDX-License-Identifier: MIT */
/* A tally with the name that the user gave it, for messages. */
#ifndef CLI_COMMANDS_RETURNS_TALLY_FILE_H
#define CLI_COMMANDS_RETURNS_TALLY_FILE_H

#include "cli/tally/tally.h"
#include "cli/terminal/message.h"

struct tally_file {
	struct tally *tally;
	const char *path;
};

/* Returns the @result of a tally_*() call, having printed the cause if it is a failure. */
static inline int tally_file_check(const struct tally_file *file, int result)
{
	if (result < 0)
		message_error("%s: %s", file->path, tally_error(file->tally));
	return result;
}

#endif
