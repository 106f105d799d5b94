// SPDX-License-Identifier: MIT
#include "textfile.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

static int from_utf16(const char *bytes, size_t len, char **text)
{
	/* Two bytes become at most three. */
	size_t room = len / 2 * 3;
	CLEANUP(freep) char *result = calloc(room + 1, 1);
	char *in = (char *)bytes, *out = result;
	iconv_t converter;
	size_t converted;

	if (!result)
		return -ENOMEM;
	converter = iconv_open("UTF-8", "UTF-16");
	if ((long)converter == -1)
		return -EILSEQ;
	converted = iconv(converter, &in, &len, &out, &room);
	iconv_close(converter);
	if (converted == (size_t)-1 || memchr(result, '\0', out - result))
		return -EILSEQ;
	*text = result;
	result = NULL;
	return 0;
}

int textfile_decode(const char *bytes, size_t len, char **text)
{
	size_t skip = len >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;

	if (len >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0))
		return from_utf16(bytes, len, text);
	if (memchr(bytes, '\0', len))
		return -EILSEQ;
	*text = strndup(bytes + skip, len - skip);
	return *text ? 0 : -ENOMEM;
}

int textfile_read_bytes(const char *path, size_t max, char **result, size_t *result_len)
{
	CLEANUP(fclosep) FILE *file = strcmp(path, "-") ? fopen(path, "re") : fdopen(dup(0), "r");
	CLEANUP(freep) char *bytes = NULL;
	size_t len = 0;

	if (!file)
		return -errno;
	for (size_t size = 4096; !bytes || !feof(file); size *= 2) {
		char *larger = realloc(bytes, size);

		if (!larger)
			return -ENOMEM;
		bytes = larger;
		len += fread(bytes + len, 1, size - len, file);
		if (ferror(file))
			return -errno;
		if (len > max)
			return -EFBIG;
	}
	*result = bytes;
	*result_len = len;
	bytes = NULL;
	return 0;
}

int textfile_read(const char *path, size_t max, char **text)
{
	CLEANUP(freep) char *bytes = NULL;
	size_t len = 0;

	TRY(textfile_read_bytes(path, max, &bytes, &len));
	return textfile_decode(bytes ?: "", len, text);
}

const char *textfile_strerror(int error)
{
	return error == -EILSEQ ? "this is not a text file in UTF-8" : strerror(-error);
}

char *textfile_trim(char *text)
{
	size_t len;

	text += strspn(text, " \t");
	for (len = strlen(text); len && strchr(" \t", text[len - 1]);)
		len--;
	text[len] = '\0';
	return text;
}

char *textfile_line(char **rest)
{
	char *line = *rest, *end;

	if (!line || !*line)
		return NULL;
	end = line + strcspn(line, "\r\n");
	*rest = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
	*end = '\0';
	return textfile_trim(line);
}
