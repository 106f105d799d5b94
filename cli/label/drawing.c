// SPDX-License-Identifier: MIT
#include "drawing.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "cli/message.h"

static const struct {
	const char *ending;
	const char *(*put)(const struct drawing *drawing, FILE *out);
} formats[] = {
	{ ".svg", drawing_put_svg },
	{ ".eps", drawing_put_eps },
	{ ".png", drawing_put_png },
};

static void add(struct drawing *drawing, const struct mark *mark)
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
	add(drawing, &(struct mark){ x, y, width, height, "" });
}

void drawing_text(struct drawing *drawing, double x, double y, double width, double size,
		  const char *text)
{
	struct mark mark = { x, y, width, size, "" };

	snprintf(mark.text, sizeof(mark.text), "%s", text);
	add(drawing, &mark);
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

/* Only a whole picture replaces the file. */
static const char *save_as(const struct drawing *drawing, const char *path, size_t format)
{
	CLEANUP(freep) char *bytes = NULL;
	size_t len;
	FILE *out = drawing->failed ? NULL : open_memstream(&bytes, &len);
	const char *fault = out ? formats[format].put(drawing, out) : NULL;
	bool written;

	if (!out || fclose(out) != 0)
		return strerror(ENOMEM);
	if (fault)
		return fault;
	out = fopen(path, "we");
	if (!out)
		return strerror(errno);
	written = fwrite(bytes, 1, len, out) == len;
	return fclose(out) == 0 && written ? NULL : strerror(errno);
}

bool drawing_save(const struct drawing *drawing, const char *path)
{
	const char *fault = "its name must end in .svg, .eps or .png";

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (strcasecmp(strrchr(path, '.') ?: "", formats[i].ending) == 0)
			fault = save_as(drawing, path, i);
	if (fault)
		message_error("cannot write %s: %s", path, fault);
	return !fault;
}
