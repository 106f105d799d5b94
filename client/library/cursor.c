// SPDX-License-Identifier: MIT
/*
 * The file has three lines: its format, a purpose, and a cursor that blanks pad to a fixed length.
 * So one write in place replaces it whole. Only the first is synced: a power cut ends the backlog,
 * and any cursor in it then tells as much as the latest.
 */
#include "cursor.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "host/common/util.h"

#define HEADING "pubscan cursor "
#define FORMAT "1\n"
#define FILE_SIZE (sizeof(HEADING FORMAT) + BUS_PURPOSE_MAX + 1 + BUS_CURSOR_SIZE)

bool cursor_parse(const char *text, struct cursor *cursor)
{
	*cursor = (struct cursor){ 0 };
	if (strspn(text, "0123456789abcdef") == BUS_BACKLOG_ID_LEN &&
	    text[BUS_BACKLOG_ID_LEN] == '-') {
		memcpy(cursor->backlog_id, text, BUS_BACKLOG_ID_LEN);
		text += BUS_BACKLOG_ID_LEN + 1;
	}
	cursor->seq = strtoull(text, NULL, 10);
	return *text && !text[strspn(text, "0123456789")] && cursor->seq <= INT64_MAX;
}

void cursor_format(const struct cursor *cursor, char text[BUS_CURSOR_SIZE])
{
	snprintf(text, BUS_CURSOR_SIZE, "%s-%" PRIu64, cursor->backlog_id, cursor->seq);
}

/* Copies a word, and passes over the blanks and the newline that must follow it. */
static bool take_line(const char **text, char *word, size_t size)
{
	size_t len = strcspn(*text, " \n");
	const char *end = *text + len + strspn(*text + len, " ");

	if (len >= size || *end != '\n')
		return false;
	snprintf(word, size, "%.*s", (int)len, *text);
	*text = end + 1;
	return true;
}

int cursor_file_parse(struct cursor_file *file, const char *text)
{
	char place[BUS_CURSOR_SIZE];

	if (strncmp(text, HEADING, strlen(HEADING)) != 0)
		return -EBADMSG;
	text += strlen(HEADING);
	if (strncmp(text, FORMAT, strlen(FORMAT)) != 0)
		return strtoul(text, NULL, 10) > 1 ? -EPROTONOSUPPORT : -EBADMSG;
	text += strlen(FORMAT);
	if (!take_line(&text, file->purpose, sizeof(file->purpose)) ||
	    !bus_is_purpose(file->purpose) || !take_line(&text, place, sizeof(place)) ||
	    text[strspn(text, "\n")])
		return -EBADMSG;
	if (*place && (!cursor_parse(place, &file->saved) || !*file->saved.backlog_id))
		return -EBADMSG;
	return 0;
}

/* Returns the file's length. */
static int write_file(const struct cursor_file *file, const char *place)
{
	char text[FILE_SIZE];
	int len = snprintf(text, sizeof(text), HEADING FORMAT "%s\n%-*s\n", file->purpose,
			   BUS_CURSOR_SIZE - 1, place);
	ssize_t written = pwrite(file->fd, text, len, 0);

	if (written < 0)
		return -errno;
	return written == len ? len : -ENOSPC;
}

static int start_file(struct cursor_file *file)
{
	char digits[SD_ID128_STRING_MAX];
	sd_id128_t id;

	TRY(sd_id128_randomize(&id));
	snprintf(file->purpose, sizeof(file->purpose), "till-%s", sd_id128_to_string(id, digits));
	TRY(write_file(file, ""));
	return fsync(file->fd) < 0 ? -errno : 0;
}

int cursor_file_open(struct cursor_file *file, const char *path)
{
	char text[FILE_SIZE + 1], place[BUS_CURSOR_SIZE] = "";
	struct stat status;
	ssize_t len;

	file->fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, 0666);
	if (file->fd < 0 || fstat(file->fd, &status) < 0)
		return -errno;
	if (!S_ISREG(status.st_mode))
		return -EBADMSG;
	if (flock(file->fd, LOCK_EX | LOCK_NB) < 0)
		return errno == EWOULDBLOCK ? -EBUSY : -errno;
	len = pread(file->fd, text, FILE_SIZE, 0);
	if (len <= 0)
		return len < 0 ? -errno : start_file(file);
	text[len] = '\0';
	TRY(cursor_file_parse(file, text));
	/* An editor may have changed the padding. */
	if (*file->saved.backlog_id)
		cursor_format(&file->saved, place);
	return ftruncate(file->fd, TRY(write_file(file, place))) < 0 ? -errno : 0;
}

int cursor_file_save(struct cursor_file *file, const struct cursor *cursor)
{
	char place[BUS_CURSOR_SIZE];

	if (file->fd < 0 || (cursor->seq == file->saved.seq &&
			     strcmp(cursor->backlog_id, file->saved.backlog_id) == 0))
		return 0;
	/* A failure is told once for each place, so that a full disk stops no till. */
	file->saved = *cursor;
	cursor_format(cursor, place);
	TRY(write_file(file, place));
	return 0;
}
