// SPDX-License-Identifier: MIT
#include "drawing.h"

#include <stdarg.h>
#include <string.h>

static void add_mark(struct drawing *drawing, const struct mark *mark)
{
	struct mark *marks = reallocarray(drawing->marks, drawing->count + 1, sizeof(*marks));

	drawing->failed |= !marks;
	if (!marks)
		return;
	drawing->marks = marks;
	marks[drawing->count++] = *mark;
}

void drawing_box(struct drawing *drawing, double x, double y, double width, double height)
{
	add_mark(drawing, &(struct mark){ x, y, width, height, "" });
}

void drawing_text(struct drawing *drawing, double x, double y, double width, double size,
		  const char *text)
{
	struct mark mark = { x, y, width, size, "" };

	snprintf(mark.text, sizeof(mark.text), "%s", text);
	add_mark(drawing, &mark);
}

void drawing_caption(struct drawing *drawing, double x, double y, double size, const char *format,
		     ...)
{
	char text[DRAWING_TEXT_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	drawing_text(drawing, x, y, (double)strlen(text) * size * DRAWING_PITCH, size, text);
}

void drawing_clear(struct drawing *drawing)
{
	free(drawing->marks);
}
