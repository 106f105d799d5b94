// SPDX-License-Identifier: MIT
#include <string.h>

#include "formats.h"

static void put_text(const struct mark *mark, FILE *out)
{
	size_t len = strlen(mark->text);

	/* Not every reader knows textLength, but all of them centre. */
	fprintf(out, "<text x=\"%.4f\" y=\"%.4f\" font-size=\"%.4f\" textLength=\"%.4f\">",
		mark->x + mark->width / 2, mark->y, mark->height,
		mark->width - (mark->width / (double)len - mark->height * DRAWING_PITCH));
	for (const char *c = mark->text; *c; c++)
		fprintf(out, strchr("<>&", *c) ? "&#%d;" : "%c", *c);
	fputs("</text>\n", out);
}

const char *drawing_put_svg(const struct drawing *drawing, FILE *out)
{
	fprintf(out,
		"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
		"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.4fmm\" height=\"%.4fmm\" "
		"viewBox=\"0 0 %.4f %.4f\">\n"
		"<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
		"<g font-family=\"'OCR B', 'DejaVu Sans Mono', monospace\" text-anchor=\"middle\">\n",
		drawing->width, drawing->height, drawing->width, drawing->height);
	for (const struct mark *mark = drawing->marks; mark < drawing->marks + drawing->count;
	     mark++) {
		if (*mark->text)
			put_text(mark, out);
		else
			fprintf(out,
				"<rect x=\"%.4f\" y=\"%.4f\" width=\"%.4f\" height=\"%.4f\"/>\n",
				mark->x, mark->y, mark->width, mark->height);
	}
	fputs("</g>\n</svg>\n", out);
	return NULL;
}
