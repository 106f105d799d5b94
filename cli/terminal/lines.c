// SPDX-License-Identifier: MIT
#include "lines.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "client/terminal/message.h"

static bool read_more(struct lines *lines, char *bytes, size_t size, size_t *len)
{
	ssize_t got = TEMP_FAILURE_RETRY(read(lines->fd, bytes + *len, size - *len));

	if (got < 0) {
		message_error("cannot read the input: %s", strerror(errno));
		return false;
	}
	*len += got;
	lines->ended = !got;
	return true;
}

/* Converts as much as there is room for. */
static bool convert_utf16(struct lines *lines)
{
	iconv_t converter = iconv_open("UTF-8", lines->big_endian ? "UTF-16BE" : "UTF-16LE");
	char *in = lines->wide_bytes, *out = lines->bytes + lines->len;
	size_t room = sizeof(lines->bytes) - lines->len;
	int error = (intptr_t)converter == -1 ? EILSEQ : 0;

	if (!error) {
		error = iconv(converter, &in, &lines->n_wide, &out, &room) == (size_t)-1 ? errno :
											   0;
		iconv_close(converter);
	}
	memmove(lines->wide_bytes, in, lines->n_wide);
	lines->len = out - lines->bytes;
	lines->more_wide = error == E2BIG;
	if (error != EILSEQ && !(error == EINVAL && lines->ended))
		return true;
	message_error("the input starts as UTF-16, and does not go on so");
	return false;
}

bool lines_read(struct lines *lines)
{
	lines->len -= lines->at;
	memmove(lines->bytes, lines->bytes + lines->at, lines->len);
	lines->at = 0;
	if (lines->wide)
		return (lines->more_wide || read_more(lines, lines->wide_bytes,
						      sizeof(lines->wide_bytes), &lines->n_wide)) &&
		       convert_utf16(lines);
	/* Until the encoding is known, no more than would fit in either buffer. */
	if (!read_more(lines, lines->bytes,
		       lines->started || lines->len >= 2 ? LINES_MAX + 1 :
							   sizeof(lines->wide_bytes),
		       &lines->len))
		return false;
	lines->big_endian = memcmp(lines->bytes, "\xfe\xff", 2) == 0;
	if (lines->started || lines->len < 2 ||
	    (!lines->big_endian && memcmp(lines->bytes, "\xff\xfe", 2) != 0))
		return true;
	lines->wide = true;
	lines->n_wide = lines->len;
	memcpy(lines->wide_bytes, lines->bytes, lines->len);
	lines->len = 0;
	return convert_utf16(lines);
}

static bool is_blank(const struct line *line)
{
	for (size_t i = 0; i < line->len; i++)
		if (line->text[i] != ' ' && line->text[i] != '\t')
			return false;
	return true;
}

bool lines_next(struct lines *lines, struct line *line)
{
	while (lines->at < lines->len) {
		const char *text = lines->bytes + lines->at;
		size_t len = 0, left = lines->len - lines->at;
		bool skip = lines->skipping;

		while (len < left && text[len] != '\n' && text[len] != '\r')
			len++;
		*line = (struct line){ text, len, len > LINES_MAX, lines->line_feeds + 1 };
		if (len == left && !lines->ended && !line->too_long)
			return false;
		lines->at += len + (len < left);
		lines->line_feeds += len < left && text[len] == '\n';
		lines->skipping = line->too_long;
		lines->started = true;
		/* A byte-order mark starts the input, and each file that was joined to it. */
		if (len >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0) {
			line->text += 3;
			line->len -= 3;
		}
		if (!skip && !is_blank(line))
			return true;
	}
	return false;
}
