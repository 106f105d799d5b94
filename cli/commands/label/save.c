// SPDX-License-Identifier: MIT
#include "save.h"

#include <errno.h>
#include <string.h>

#include "client/terminal/message.h"
#include "formats.h"

static const struct {
	const char *ending;
	const char *(*put)(const struct drawing *drawing, FILE *out);
} formats[] = {
	{ ".svg", drawing_put_svg },
	{ ".eps", drawing_put_eps },
	{ ".png", drawing_put_png },
};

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
