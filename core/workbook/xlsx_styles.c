// SPDX-License-Identifier: MIT
#include "xlsx_styles.h"

#include <errno.h>
#include <stdlib.h>

#include "core/common/text.h"

struct styles {
	struct buffer *styles;
	bool in_cell_styles;
	struct number_format formats[NUMBER_FORMATS_MAX];
};

static int on_start(void *data, const char *name, const char **attributes)
{
	struct styles *reader = data;
	int id = 0;

	text_integer(xml_attribute(attributes, "numFmtId"), 0, NUMBER_FORMATS_MAX - 1, &id);
	if (strcmp(name, "cellXfs") == 0)
		reader->in_cell_styles = true;
	/* Conditional formats come after the styles, so theirs change nothing. */
	else if (strcmp(name, "numFmt") == 0 && id)
		reader->formats[id] = number_format_read(xml_attribute(attributes, "formatCode"));
	else if (strcmp(name, "xf") == 0 && reader->in_cell_styles)
		return buffer_append(reader->styles, &reader->formats[id],
				     sizeof(*reader->formats));
	return 0;
}

int xlsx_styles_read(struct archive *archive, const char *path, struct buffer *styles)
{
	struct styles *reader = calloc(1, sizeof(*reader));
	int r;

	if (!reader)
		return -ENOMEM;
	reader->styles = styles;
	number_formats_start(reader->formats);
	r = archive_read_xml(archive, path, &(struct xml_handlers){ .start = on_start }, reader);
	free(reader);
	return r;
}
