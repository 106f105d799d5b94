// SPDX-License-Identifier: MIT
#include "lines.h"

#include <errno.h>
#include <string.h>

#include "message.h"

bool lines_read(struct lines *lines)
{
	ssize_t got;

	lines->len -= lines->at;
	memmove(lines->bytes, lines->bytes + lines->at, lines->len);
	lines->at = 0;
	got = TEMP_FAILURE_RETRY(
		read(lines->fd, lines->bytes + lines->len, sizeof(lines->bytes) - lines->len));
	if (got < 0) {
		message_error("cannot read the input: %s", strerror(errno));
		return false;
	}
	lines->len += got;
	lines->ended = !got;
	if (!lines->started && lines->len >= 2 &&
	    (memcmp(lines->bytes, "\xff\xfe", 2) == 0 ||
	     memcmp(lines->bytes, "\xfe\xff", 2) == 0)) {
		message_error("the input is UTF-16; pass it through 'iconv -f UTF-16 -t UTF-8'");
		return false;
	}
	return true;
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
		*line = (struct line){ text, len, len > LINES_MAX };
		if (len == left && !lines->ended && !line->too_long)
			return false;
		lines->at += len + (len < left);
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
