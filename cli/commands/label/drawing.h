/* SPDX-License-Identifier: MIT */
/* Black boxes and text on white, in millimetres from the top left corner. */
#ifndef CLI_COMMANDS_LABEL_DRAWING_H
#define CLI_COMMANDS_LABEL_DRAWING_H

#include "host/common/util.h"

#define DRAWING_TEXT_SIZE 112
/* How wide a character of a monospaced font is, for its size. */
#define DRAWING_PITCH 0.6

/* A box, or if @text is not "", a line of ASCII of size @height on the baseline at @y. */
struct mark {
	double x, y, width, height;
	char text[DRAWING_TEXT_SIZE];
};

/**
 * struct drawing - starts with the first three set
 * @module: the width of a narrow bar, which a raster must make a whole number of pixels
 */
struct drawing {
	double width, height, module;
	struct mark *marks;
	size_t count;
	bool failed;
};

void drawing_box(struct drawing *drawing, double x, double y, double width, double height);

/* Each character gets an equal share of @width, whatever the font. */
void drawing_text(struct drawing *drawing, double x, double y, double width, double size,
		  const char *text);

/* Text at its natural width. */
PRINTF(5, 6)
void drawing_caption(struct drawing *drawing, double x, double y, double size, const char *format,
		     ...);

void drawing_clear(struct drawing *drawing);

/* The middle of character number @at of a text. */
static inline double mark_centre(const struct mark *mark, size_t at, size_t len)
{
	return mark->x + ((double)at + 0.5) * mark->width / (double)len;
}

#endif
