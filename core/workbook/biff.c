// SPDX-License-Identifier: MIT
#include "biff.h"

#include <errno.h>
#include <stdlib.h>

#include "biff_cells.h"
#include "helper.h"

#define VERSION_8 0x0600
#define PART_WORKSHEET 0x0010

/* By the names of [MS-XLS]. */
enum record {
	DATE1904 = 0x0022,
	FILEPASS = 0x002f,
	CODEPAGE = 0x0042,
	BOUNDSHEET = 0x0085,
	XF = 0x00e0,
	SST = 0x00fc,
	RECALCID = 0x01c1,
	FORMAT = 0x041e,
};

/* It starts with a BOF record, whose type is 9 and whose next byte tells the version. */
bool biff_recognise(const u8 *bytes, size_t len)
{
	if (len < 8 || bytes[0] != 9 || bytes[3])
		return false;
	return (!bytes[1] && bytes[2] >= 4 && bytes[2] <= 6) ||
	       ((bytes[1] == 2 || bytes[1] == 4 || bytes[1] == 8) && bytes[2] <= 20);
}

static int use_encoding(struct biff *biff, const char *name)
{
	iconv_t before = biff->code_page;
	int r = encoding_open(name, &biff->code_page);

	if (r == 0 && before)
		iconv_close(before);
	return r;
}

/* One that is not known is as none. */
static void read_code_page(struct biff *biff)
{
	unsigned int page = biff_number(biff, 2);
	char name[16];

	snprintf(name, sizeof(name), "CP%u", page == 32769 ? 1252 : page);
	if (!biff->is_8 && page != 367 && page != 1200)
		use_encoding(biff, page == 10000 || page == 32768 ? "MACINTOSH" : name);
}

static void read_format(struct biff_book *book)
{
	u64 id = biff_number(&book->biff, 2);
	int before = book->biff.error;
	const char *code = biff_string(&book->biff, book->biff.is_8 ? 2 : 1);

	/* Excel writes the local currency's formats, though no cell may have them. */
	if (book->biff.error == -ENODATA && !before)
		book->biff.error = 0;
	else if (id < NUMBER_FORMATS_MAX)
		book->formats[id] = number_format_read(code);
}

static void read_style(struct biff_book *book)
{
	uint16_t format = biff_number(&book->biff, 4) >> 16;

	format = format < NUMBER_FORMATS_MAX ? format : 0;
	biff_fail(&book->biff, buffer_append(&book->styles, &format, sizeof(format)));
}

/* Some programs count more than they write. Only a cell that names one of those is damaged. */
static void read_shared_strings(struct biff_book *book)
{
	struct biff *biff = &book->biff;

	for (u64 count = biff_number(biff, 8) >> 32; count && !biff->error; count--) {
		uint32_t start = book->texts.len;
		size_t end = biff->end;
		const char *text = biff_string(biff, 2);

		if (biff->error == -EILSEQ) {
			biff->error = 0;
			biff->end = end;
			return;
		}
		biff_fail(biff, buffer_append_text(&book->texts, text));
		biff_fail(biff, buffer_append(&book->starts, &start, sizeof(start)));
	}
}

/* Notes where each sheet's entry is, as it may come before what its cells need. */
static void read_globals(struct biff_book *book, struct buffer *entries)
{
	struct biff *biff = &book->biff;

	for (unsigned int type = 0; !biff->error && type != BIFF_EOF;) {
		size_t start = biff->end;

		type = biff_next(biff);
		if (type == FILEPASS)
			biff_fail(biff, -EKEYREJECTED);
		else if (type == CODEPAGE)
			read_code_page(biff);
		else if (type == DATE1904)
			book->from_1904 = biff_number(biff, 2);
		else if (type == RECALCID)
			book->is_calculated = true;
		else if (type == FORMAT)
			read_format(book);
		else if (type == XF)
			read_style(book);
		else if (type == SST)
			read_shared_strings(book);
		else if (type == BOUNDSHEET)
			biff_fail(biff, buffer_append(entries, &start, sizeof(start)));
	}
}

static void write_sheet(struct biff_book *book, size_t start, const char *name, FILE *out)
{
	fputs("<Worksheet Name=\"", out);
	helper_put_text(out, name);
	fputs("\">", out);
	book->biff.end = start;
	if (biff_next(&book->biff) != BIFF_BOF)
		biff_fail(&book->biff, -EILSEQ);
	biff_write_cells(book, out);
	fputs("</Worksheet>", out);
}

/* Not a hidden sheet, a chart or a macro. */
static void follow_entry(struct biff_book *book, size_t entry, FILE *out)
{
	struct biff *biff = &book->biff;
	u64 start, is_hidden;

	biff->end = entry;
	biff_next(biff);
	start = biff_number(biff, 4);
	is_hidden = biff_number(biff, 1) & 3;
	if (!biff_number(biff, 1) && !is_hidden)
		write_sheet(book, start, biff_string(biff, 1), out);
}

static void write_book(struct biff_book *book, FILE *out)
{
	struct biff *biff = &book->biff;
	struct buffer entries = { 0 };
	bool is_one_sheet;

	if (biff_next(biff) != BIFF_BOF)
		biff_fail(biff, biff_recognise(biff->bytes, biff->len) ? -ENOEXEC : -EILSEQ);
	biff->is_8 = biff_number(biff, 2) == VERSION_8;
	is_one_sheet = biff_number(biff, 2) == PART_WORKSHEET;
	read_globals(book, &entries);
	fputs("<Workbook>", out);
	if (is_one_sheet)
		write_sheet(book, 0, "", out);
	for (size_t i = 0; i < entries.len / sizeof(size_t); i++)
		follow_entry(book, ((const size_t *)entries.bytes)[i], out);
	fputs("</Workbook>", out);
	free(entries.bytes);
}

int biff_convert(const u8 *bytes, size_t len, const char *encoding, FILE *out)
{
	struct biff_book *book = calloc(1, sizeof(*book));
	struct biff *biff;
	int r;

	if (!book)
		return -ENOMEM;
	biff = &book->biff;
	*biff = (struct biff){ bytes, .len = len };
	biff_fail(biff, encoding_open("UTF-16LE", &biff->utf16));
	if (encoding)
		biff_fail(biff, use_encoding(biff, encoding));
	number_formats_start(book->formats);
	write_book(book, out);
	r = biff->error;
	if (biff->utf16)
		iconv_close(biff->utf16);
	if (biff->code_page)
		iconv_close(biff->code_page);
	free(biff->text.bytes);
	free(biff->raw.bytes);
	free(book->styles.bytes);
	free(book->texts.bytes);
	free(book->starts.bytes);
	free(book);
	return r;
}
