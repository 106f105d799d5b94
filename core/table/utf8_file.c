// SPDX-License-Identifier: MIT
#include "utf8_file.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/common/encoding.h"
#include "core/common/input_file.h"
#include "core/common/text.h"

#define CHUNK 65536
#define SAVE_AS "save it as \"CSV UTF-8\""
#define SET_ENCODING ENCODING_REMEDY ", or " SAVE_AS

struct utf8_file {
	int fd;
	/* NULL until the encoding is chosen. */
	iconv_t converter;
	/* Where the text starts, and how far the file has been read. */
	off_t start;
	off_t offset;
	size_t at;
	size_t len;
	char bytes[CHUNK];
};

/**
 * struct survey - what one pass over the text found
 * @line: where it stopped
 * @ascii: there was nothing else
 * @binary: it stopped at a NUL
 */
struct survey {
	unsigned long line;
	bool ascii;
	bool binary;
};

/* A longer mark comes before the one that it starts with. */
static const struct {
	const char *encoding;
	const char *bytes;
	size_t len;
} marks[] = {
	{ "UTF-8", "\xef\xbb\xbf", 3 },	   { "UTF-32LE", "\xff\xfe\0\0", 4 },
	{ "UTF-32BE", "\0\0\xfe\xff", 4 }, { "UTF-16LE", "\xff\xfe", 2 },
	{ "UTF-16BE", "\xfe\xff", 2 },
};

void utf8_file_rewind(struct utf8_file *file)
{
	file->offset = file->start;
	file->at = file->len = 0;
	iconv(file->converter, NULL, NULL, NULL, NULL);
}

/* Returns how many bytes came. */
static ssize_t refill_buffer(struct utf8_file *file)
{
	size_t left = file->len - file->at;
	ssize_t got;

	memmove(file->bytes, file->bytes + file->at, left);
	got = TEMP_FAILURE_RETRY(pread(file->fd, file->bytes + left, CHUNK - left, file->offset));
	if (got < 0)
		return -errno;
	file->at = 0;
	file->len = left + got;
	file->offset += got;
	return file->offset > TABLE_FILE_MAX ? -EFBIG : got;
}

ssize_t utf8_file_read(struct utf8_file *file, char *text, size_t size)
{
	char *out = text;

	for (;;) {
		char *in = file->bytes + file->at;
		size_t left = file->len - file->at;
		bool stuck = iconv(file->converter, &in, &left, &out, &size) == (size_t)-1 &&
			     errno != EINVAL;
		ssize_t got;

		file->at = file->len - left;
		if (out > text)
			return out - text;
		got = stuck ? -EILSEQ : refill_buffer(file);
		if (got < 0 || (!got && left))
			return got ?: -EILSEQ;
		if (!got) {
			/* windows-1258 holds a letter back, in case a tone mark follows. */
			iconv(file->converter, NULL, NULL, &out, &size);
			return out - text;
		}
	}
}

static int survey_as(struct utf8_file *file, const char *encoding, struct survey *survey)
{
	char text[4096], previous = '\0';
	iconv_t converter;
	ssize_t len;
	int r = encoding_open(encoding, &converter);

	if (r < 0)
		return r;
	if (file->converter)
		iconv_close(file->converter);
	file->converter = converter;
	utf8_file_rewind(file);
	*survey = (struct survey){ .line = 1, .ascii = true };
	while ((len = utf8_file_read(file, text, sizeof(text))) > 0) {
		for (ssize_t i = 0; i < len; previous = text[i++]) {
			if ((signed char)text[i] > '\r')
				continue;
			survey->line += text[i] == '\r' || (text[i] == '\n' && previous != '\r');
			survey->ascii &= (u8)text[i] < 0x80;
			survey->binary = !text[i];
			if (survey->binary)
				return -EILSEQ;
		}
	}
	return (int)len;
}

/* The encoding that the file's first bytes give away, or NULL. */
static const char *sniff_encoding(struct utf8_file *file)
{
	size_t zeros[2] = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(marks); i++) {
		if (file->len >= marks[i].len &&
		    memcmp(file->bytes, marks[i].bytes, marks[i].len) == 0) {
			file->start = (off_t)marks[i].len;
			return marks[i].encoding;
		}
	}
	/* With no mark, UTF-16 shows by the high bytes of its digits and commas. */
	for (size_t i = 0; i < file->len; i++)
		zeros[i % 2] += !file->bytes[i];
	for (int i = 0; i < 2; i++)
		if (zeros[i] > 4 * zeros[!i] + file->len / 64)
			return i ? "UTF-16LE" : "UTF-16BE";
	return NULL;
}

static int report_error(const struct reporter *reporter, int error, const char *encoding,
			const struct survey *survey)
{
	if (error == -EINVAL)
		problem_report(reporter, 0, SET_ENCODING, "there is no encoding " QUOTED, encoding);
	else if (error == -EILSEQ && survey->binary)
		problem_report(reporter, 0, SAVE_AS ", XLSX or ODS",
			       "this is neither text nor a workbook");
	else if (error == -EILSEQ)
		problem_report(reporter, survey->line, SET_ENCODING, "the text is not in %s",
			       encoding);
	else if (error)
		input_file_report(reporter, 0, error);
	return error;
}

static int choose_encoding(struct utf8_file *file, const char *wanted,
			   const struct reporter *reporter)
{
	const char *encoding = sniff_encoding(file);
	struct survey survey = { 0 };
	int r;

	r = survey_as(file, encoding ?: "UTF-8", &survey);
	/* A list that was saved again as UTF-8 must not be garbled by a setting left behind. */
	if (encoding || !wanted || (r == 0 && !survey.ascii) || (r < 0 && r != -EILSEQ))
		return report_error(reporter, r, encoding ?: "UTF-8", &survey);
	r = survey_as(file, wanted, &survey);
	return report_error(reporter, r, wanted, &survey);
}

int utf8_file_open(struct utf8_file **file, int fd, const char *encoding,
		   const struct reporter *reporter)
{
	struct utf8_file *made = calloc(1, sizeof(*made));
	struct stat status;
	int r;

	if (!made) {
		close(fd);
		return problem_errno(reporter, -ENOMEM);
	}
	made->fd = fd;
	r = fstat(fd, &status) == 0 && status.st_size > TABLE_FILE_MAX ? -EFBIG :
									 (int)refill_buffer(made);
	r = r < 0 ? input_file_report(reporter, 0, r) : choose_encoding(made, encoding, reporter);
	if (r < 0)
		utf8_file_close(made);
	else
		*file = made;
	return r;
}

void utf8_file_close(struct utf8_file *file)
{
	if (file->converter)
		iconv_close(file->converter);
	close(file->fd);
	free(file);
}
