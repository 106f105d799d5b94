// SPDX-License-Identifier: MIT
#include "xlsx_styles.h"

#include <errno.h>
#include <stdlib.h>

#include "core/common/text.h"

/* Excel allows some 250 formats of the user's own, and numbers them from 164. */
#define FORMATS_MAX 4096

struct styles {
	struct buffer *styles;
	bool in_cell_styles;
	struct number_style formats[FORMATS_MAX];
};

static void find_currency(const char *code, struct number_style *style)
{
	static const char *const symbols[] = { "€", "£", "Kč", "₴", "грн", "₫", "zł" };
	const char *tagged = strstr(code, "[$");

	for (size_t i = 0; i < ARRAY_SIZE(symbols); i++)
		if (strstr(code, symbols[i]))
			stpcpy(style->currency, symbols[i]);
	if (tagged && strspn(tagged + 2, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == 3 &&
	    strchr("]-", tagged[5]))
		text_copy(style->currency, tagged + 2, 3);
}

static struct number_style read_format(const char *code)
{
	struct number_style style = { 0 };

	find_currency(code, &style);
	for (const char *c = code; *c; c += *c != '\0') {
		if (*c == '"' || *c == '[')
			c = strchrnul(c + 1, *c == '"' ? '"' : ']');
		else if (strchr("\\_*", *c))
			c++;
		else if (*c == '%')
			style.percentage = true;
		else if (strchr("dDyY", *c))
			style.date = true;
	}
	return style;
}

static int on_start(void *data, const char *name, const char **attributes)
{
	struct styles *reader = data;
	int id = 0;

	text_integer(xml_attribute(attributes, "numFmtId"), 0, FORMATS_MAX - 1, &id);
	if (strcmp(name, "cellXfs") == 0)
		reader->in_cell_styles = true;
	/* Conditional formats come after the styles, so theirs change nothing. */
	else if (strcmp(name, "numFmt") == 0 && id)
		reader->formats[id] = read_format(xml_attribute(attributes, "formatCode"));
	else if (strcmp(name, "xf") == 0 && reader->in_cell_styles)
		return buffer_append(reader->styles, &reader->formats[id],
				     sizeof(*reader->formats));
	return 0;
}

int xlsx_styles_read(struct archive *archive, const char *path, struct buffer *styles)
{
	/* The formats that are built in, with those of East Asian editions. */
	static const struct {
		int first, last;
	} dates[] = { { 14, 17 }, { 22, 22 }, { 27, 31 }, { 34, 36 }, { 50, 58 } };
	struct styles *reader = calloc(1, sizeof(*reader));
	int r;

	if (!reader)
		return -ENOMEM;
	reader->styles = styles;
	reader->formats[9].percentage = reader->formats[10].percentage = true;
	for (size_t i = 0; i < ARRAY_SIZE(dates); i++)
		for (int id = dates[i].first; id <= dates[i].last; id++)
			reader->formats[id].date = true;
	r = archive_read_xml(archive, path, &(struct xml_handlers){ .start = on_start }, reader);
	free(reader);
	return r;
}
