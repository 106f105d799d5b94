// SPDX-License-Identifier: MIT
#include "workbook.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/common/input_file.h"
#include "core/common/text.h"
#include "helper.h"
#include "marc.h"
#include "ods.h"
#include "xls.h"
#include "xlsx.h"

#define LOOK_AT 8192

/**
 * struct workbook_format - a kind of file
 * @start: its first bytes, as for starts_like()
 * @mark: what its beginning has as well, in any case
 * @read: NULL for one that we only know by its @name
 * @convert: turns it into XML first, with the @library
 */
struct workbook_format {
	const char *name, *start, *mark;
	int (*read)(struct archive *archive, struct sheet *sheet);
	helper_fn convert;
	const char *library;
};

static int read_zip(struct archive *archive, struct sheet *sheet)
{
	return archive_has(archive, ODS_CONTENT) ? ods_read(archive, sheet) :
						   xlsx_read(archive, sheet);
}

static const struct workbook_format formats[] = {
	{ "workbook", "PK\3\4", "", read_zip, NULL, "libzip" },
	{ "workbook", "\xd0\xcf\x11\xe0", "", xls_read_xml, xls_convert, "libfreexl" },
	{ "MARC file", "#####???????#####???45", "\x1e", marc_read_xml, marc_convert, "libyaz" },
	{ N_("a web page"), "<", "<html", NULL, NULL, NULL },
	{ "workbook", "<", "schemas-microsoft-com:office:spreadsheet", xls_read_xml, NULL, NULL },
	{ "workbook", "<", "opendocument", ods_read, NULL, NULL },
	{ "MARC file", "<", "leader>", marc_read_xml, NULL, NULL },
	{ N_("a web page"), "<", "<table", NULL, NULL, NULL },
	{ N_("XML of an unknown kind"), "<?xml", "", NULL, NULL, NULL },
	{ N_("a web page"), "MIME-Version:", "", NULL, NULL, NULL },
	{ N_("a PDF document"), "%PDF", "", NULL, NULL, NULL },
};

/* In @pattern, # is a digit, and after one of those ? is any byte. */
static bool starts_like(const char *text, const char *pattern)
{
	bool has_wildcards = *pattern == '#';

	for (; *pattern && *text; pattern++, text++)
		if (*pattern == '#' ? !text_is_digit(*text) :
				      *pattern != *text && !(has_wildcards && *pattern == '?'))
			return false;
	return !*pattern;
}

const struct workbook_format *workbook_recognise(int fd)
{
	char bytes[LOOK_AT + 1] = "", *text = bytes;
	ssize_t len = pread(fd, bytes, LOOK_AT, 0);

	text += text_starts(text, "\xef\xbb\xbf") ? 3 : 0;
	text += strspn(text, " \t\r\n");
	for (size_t i = 0; len > 0 && i < ARRAY_SIZE(formats); i++)
		if (starts_like(text, formats[i].start) && strcasestr(text, formats[i].mark))
			return &formats[i];
	return NULL;
}

bool workbook_loses_percent(const struct workbook_format *format)
{
	return format && format->read == xls_read_xml;
}

static void report_error(const struct workbook_format *format, const struct reporter *reporter,
			 const char *cause, unsigned long row, int error)
{
	if (error == -ELIBACC)
		problem_report(reporter, 0, "install it, or save the table as CSV",
			       "reading this %s needs the library %s", format->name,
			       format->library);
	else if (error == -EILSEQ)
		problem_report(reporter, 0,
			       format->read == marc_read_xml ?
				       "export it again" :
				       "save it again as XLSX, ODS or CSV, with no password",
			       "this is no %s that can be read: %s", format->name, cause);
	else
		input_file_report(reporter, row, error);
}

int workbook_read(const struct workbook_format *format, int fd, const struct reporter *reporter,
		  sheet_fn take, void *data)
{
	struct archive archive;
	struct sheet *sheet;
	int r;

	if (!format->read) {
		close(fd);
		problem_report(
			reporter, 0,
			"ask for a spreadsheet, or open it in one and save it as XLSX or CSV",
			"this is %s, and no table that can be read",
			problem_words(reporter, format->name));
		return -EILSEQ;
	}
	fd = format->convert ? helper_convert(fd, format->convert) : fd;
	if (fd < 0) {
		report_error(format, reporter,
			     "it is damaged, has a password, or is of another kind", 0, fd);
		return fd;
	}
	r = archive_open(&archive, fd, format->read == read_zip);
	sheet = r < 0 ? NULL : sheet_new(take, data);
	if (r == 0)
		r = sheet ? format->read(&archive, sheet) : -ENOMEM;
	if (r < 0 && !(sheet && sheet->refused))
		report_error(format, reporter, archive.cause, sheet ? sheet->row : 0, r);
	sheet_free(sheet);
	archive_close(&archive);
	return r == -EMSGSIZE ? -EFBIG : r;
}
