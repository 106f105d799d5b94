// SPDX-License-Identifier: MIT
#include <math.h>
#include <string.h>

#include "formats.h"

#define POINTS_PER_MM (72 / 25.4)

static void put_text(const struct mark *mark, double y, FILE *out)
{
	size_t len = strlen(mark->text);
	double glyph = mark->height * DRAWING_PITCH;

	fprintf(out, "/Courier-Bold %.4f selectfont %.4f %.4f moveto %.4f 0 (", mark->height,
		mark_centre(mark, 0, len) - glyph / 2, y, mark->width / (double)len - glyph);
	for (const char *c = mark->text; *c; c++)
		fprintf(out, strchr("()\\", *c) ? "\\%c" : "%c", *c);
	fputs(") ashow\n", out);
}

const char *drawing_put_eps(const struct drawing *drawing, FILE *out)
{
	double width = drawing->width * POINTS_PER_MM, height = drawing->height * POINTS_PER_MM;

	fprintf(out,
		"%%!PS-Adobe-3.0 EPSF-3.0\n%%%%Creator: pubscan\n%%%%LanguageLevel: 2\n"
		"%%%%BoundingBox: 0 0 %.0f %.0f\n%%%%HiResBoundingBox: 0 0 %.4f %.4f\n"
		"%%%%DocumentNeededResources: font Courier-Bold\n%%%%EndComments\n"
		"gsave 72 25.4 div dup scale\n1 setgray 0 0 %.4f %.4f rectfill 0 setgray\n",
		ceil(width), ceil(height), width, height, drawing->width, drawing->height);
	for (const struct mark *mark = drawing->marks; mark < drawing->marks + drawing->count;
	     mark++) {
		double y = drawing->height - mark->y;

		if (*mark->text)
			put_text(mark, y, out);
		else
			fprintf(out, "%.4f %.4f %.4f %.4f rectfill\n", mark->x, y - mark->height,
				mark->width, mark->height);
	}
	fputs("grestore showpage\n%%EOF\n", out);
	return NULL;
}
