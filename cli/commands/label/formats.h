/* SPDX-License-Identifier: MIT */
/* The file formats of a drawing. Each function returns NULL, or what went wrong. */
#ifndef CLI_COMMANDS_LABEL_FORMATS_H
#define CLI_COMMANDS_LABEL_FORMATS_H

#include "drawing.h"

const char *drawing_put_svg(const struct drawing *drawing, FILE *out);
const char *drawing_put_eps(const struct drawing *drawing, FILE *out);
const char *drawing_put_png(const struct drawing *drawing, FILE *out);

#endif
