/* SPDX-License-Identifier: MIT */
/* Writing a drawing to a file. */
#ifndef CLI_COMMANDS_LABEL_SAVE_H
#define CLI_COMMANDS_LABEL_SAVE_H

#include "drawing.h"

/* In the format that @path ends in. False, having printed the cause. */
bool drawing_save(const struct drawing *drawing, const char *path);

#endif
