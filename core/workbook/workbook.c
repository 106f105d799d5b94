// SPDX-License-Identifier: MIT
#include "workbook.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/common/encoding.h"
#include "core/common/input_file.h"
#include "core/common/text.h"
#include "biff.h"
#include "iso2709.h"
#include "marc.h"
#include "ods.h"
#include "xls.h"
#include "xlsx.h"
#include "xml_2003.h"

#define SAVE_AS "open it in a spreadsheet, and save it as XLSX or CSV"
#define LOOK_AT 8192
#define XLS 0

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
	[XLS] = { "workbook", "\xd0\xcf\x11\xe0", "", xml_2003_read, xls_convert, "libgsf" },
	{ "workbook", "PK\3\4", "", read_zip, NULL, "libzip" },
	{ "MARC file", "#####???????#####???45", "\x1e", marc_read_xml, iso2709_convert, "libyaz" },
	{ N_("a web page"), "<", "<html", NULL, NULL, NULL },
	{ "workbook", "<", "schemas-microsoft-com:office:spreadsheet", xml_2003_read, NULL, NULL },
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

	if (len > 0 && biff_recognise((const u8 *)bytes, len))
		return &formats[XLS];
	text += text_starts(text, "\xef\xbb\xbf") ? 3 : 0;
	text += strspn(text, " \t\r\n");
	for (size_t i = 0; len > 0 && i < ARRAY_SIZE(formats); i++)
		if (starts_like(text, formats[i].start) && strcasestr(text, formats[i].mark))
			return &formats[i];
	return NULL;
}

bool workbook_loses_percent(const struct workbook_format *format)
{
	return format && format->read == xml_2003_read;
}

/* Returns the error as the library's callers know it. */
static int report_error(const struct workbook_format *format,
			const struct workbook_reading *reading, const char *cause,
			unsigned long row, int error)
{
	const struct reporter *reporter = reading->reporter;

	switch (error) {
	case -ELIBACC:
		problem_report(reporter, 0, "install it, or save the table as CSV",
			       "reading this %s needs the library %s", format->name,
			       format->library);
		return error;
	case -EILSEQ:
		problem_report(reporter, 0,
			       format->read == marc_read_xml ? "export it again" : SAVE_AS,
			       "this is no %s that can be read: %s", format->name, cause);
		return error;
	case -EINVAL:
		problem_report(reporter, 0, ENCODING_REMEDY, "there is no encoding " QUOTED,
			       reading->encoding.name ?: "");
		return error;
	case -ETIME:
		problem_report(reporter, 0, "remove what is not needed",
			       "the file is so large that it was not read within a minute");
		return -EFBIG;
	case -ENODATA:
		problem_report(reporter, 1, ENCODING_REMEDY,
			       "the workbook does not name its encoding");
		return -EILSEQ;
	case -EKEYREJECTED:
		problem_report(reporter, 0, SAVE_AS ", with no password",
			       "this workbook is encrypted");
		return -EILSEQ;
	case -ENOEXEC:
		problem_report(reporter, 0, SAVE_AS,
			       "this is a file of Excel 2, 3 or 4, which is too old");
		return -EILSEQ;
	case -ENOMSG:
		problem_report(reporter, 0, "ask for a spreadsheet",
			       "this is an Office file, but no workbook");
		return -EILSEQ;
	default:
		return input_file_report(reporter, row, error);
	}
}

int workbook_read(const struct workbook_format *format, int fd, struct workbook_reading *reading)
{
	const struct reporter *reporter = reading->reporter;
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
	fd = format->convert ? helper_convert(fd, &reading->encoding, format->convert) : fd;
	if (fd < 0)
		return report_error(format, reading, "it is damaged or cut off", 0, fd);
	r = archive_open(&archive, fd, format->read == read_zip);
	sheet = r < 0 ? NULL : sheet_new(reading->take, reading->data);
	if (sheet) {
		sheet->reporter = reporter;
		r = format->read(&archive, sheet);
		reading->bad_rows = sheet->bad_rows;
		reading->bad_cells = sheet->bad_cells;
	} else {
		r = r ?: -ENOMEM;
	}
	if (r < 0 && !(sheet && sheet->refused))
		r = report_error(format, reading, archive.cause, sheet ? sheet->row : 0, r);
	sheet_free(sheet);
	archive_close(&archive);
	return r == -EMSGSIZE ? -EFBIG : r;
}
