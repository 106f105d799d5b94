// SPDX-License-Identifier: MIT
/*
 * Two files are appended to in turn, and the older is emptied when the newer is full. An entry
 * goes in with one write, so a killed daemon leaves it whole or absent.
 */
#include "backlog.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/uio.h>

#include "daemon/common/fdstore.h"
#include "daemon/common/log.h"
#include "seq.h"

#define FORMAT_1 0x70730001
#define FORMAT 0x70730002
/* Some 5,900 codes with add-ons, twice what one scanner's kernel queue can bring at once. */
#define SEGMENT_SIZE (1400 * 1024UL)

/* As systemd knows them if they are in memory. The files in the folder lack the first character. */
static const char *const names[2] = { FDSTORE_OTHER "backlog.0", FDSTORE_OTHER "backlog.1" };

struct segment {
	int fd;
	size_t size;
	u64 first_seq;
	/* It is the first of a new backlog, and opens with a marker that has a seq but no scan. */
	bool is_start;
};

struct backlog {
	/* Where the files are, or -1 once they are in memory. */
	int dir;
	struct segment older, newer;
	struct backlog_entry last;
	struct pubscan_record last_record;
};

/* Reads an entry of either format from @len bytes. Returns its size, or 0 if it is not whole. */
static size_t read_entry(const u8 *bytes, size_t len, struct backlog_entry *entry)
{
	size_t size = offsetof(struct backlog_entry, backlog_id);

	*entry = (struct backlog_entry){ 0 };
	if (len < size)
		return 0;
	memcpy(entry, bytes, size);
	/* Format 1 was never kept over a reboot, so the boot's id serves as the backlog's. */
	if (entry->format == FORMAT_1) {
		sd_id128_get_boot(&entry->backlog_id);
		return size;
	}
	if (entry->format != FORMAT || len < sizeof(*entry))
		return 0;
	memcpy(entry, bytes, sizeof(*entry));
	return sizeof(*entry);
}

static int write_at(int fd, const void *bytes, size_t len, size_t at)
{
	return pwrite(fd, bytes, len, (off_t)at) < 0 ? -errno : 0;
}

/* The flag comes last, so that a daemon which is killed here leaves the next one work to do. */
static int wipe_entry(int fd, size_t at, const struct backlog_entry *entry, size_t entry_size,
		      struct pubscan_record *record)
{
	u32 flags = entry->flags | ENTRY_FORGOTTEN;

	memset(record->code, 0, sizeof(record->code));
	memset(record->addon, 0, sizeof(record->addon));
	memset(record->raw, 0, record->raw_len);
	TRY(write_at(fd, record, sizeof(*record) + record->raw_len, at + entry_size));
	return write_at(fd, &flags, sizeof(flags), at + offsetof(struct backlog_entry, flags));
}

/* Visits the whole entries, and sets *@whole to where they end. */
static int read_segment(const struct segment *segment, backlog_visit_fn visit, void *data,
			size_t *whole)
{
	CLEANUP(freep) u8 *bytes = malloc(SEGMENT_SIZE);
	ssize_t len = bytes ? pread(segment->fd, bytes, SEGMENT_SIZE, 0) : -1;
	int r = 0;

	if (len < 0)
		return -errno;
	for (*whole = 0; r == 0;) {
		struct backlog_entry entry;
		size_t left = len - *whole, size = read_entry(bytes + *whole, left, &entry);
		struct pubscan_record *record = (void *)(bytes + *whole + size);

		if (!size || left - size < sizeof(*record) ||
		    left - size < PUBSCAN_RECORD_SIZE(record->raw_len))
			break;
		r = visit(data, &entry, record);
		if (r == BACKLOG_FORGET)
			r = wipe_entry(segment->fd, *whole, &entry, size, record);
		*whole += size + PUBSCAN_RECORD_SIZE(record->raw_len);
	}
	return r;
}

static int note_entry(void *data, const struct backlog_entry *entry,
		      const struct pubscan_record *record)
{
	struct backlog *backlog = data;

	if (!backlog->newer.first_seq) {
		backlog->newer.is_start = !*entry->scanner;
		backlog->newer.first_seq = entry->seq + backlog->newer.is_start;
	}
	if (entry->seq > backlog->last.seq) {
		backlog->last = *entry;
		backlog->last_record = *record;
	}
	return 0;
}

static void swap_segments(struct backlog *backlog)
{
	struct segment older = backlog->older;

	backlog->older = backlog->newer;
	backlog->newer = older;
}

/* The last daemon's file in memory, else the one in the folder, else a new one in memory. */
static int open_file(struct backlog *backlog, const char *name)
{
	int fd = fdstore_take(name);

	if (fd < 0 && backlog->dir >= 0) {
		fd = openat(backlog->dir, name + 1, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
		if (fd >= 0)
			return fd;
	}
	backlog->dir = -1;
	return fd >= 0 ? fd : fdstore_new_file(name);
}

static int open_newer(struct backlog *backlog, const char *name)
{
	struct segment *segment = &backlog->newer;

	segment->fd = TRY(open_file(backlog, name));
	TRY(read_segment(segment, note_entry, backlog, &segment->size));
	return ftruncate(segment->fd, (off_t)segment->size) < 0 ? -errno : 0;
}

static int load_segments(struct backlog *backlog)
{
	TRY(open_newer(backlog, names[0]));
	swap_segments(backlog);
	TRY(open_newer(backlog, names[1]));
	if (backlog->older.first_seq > backlog->newer.first_seq)
		swap_segments(backlog);
	if (backlog->last.seq)
		return 0;
	TRY(sd_id128_randomize(&backlog->last.backlog_id));
	backlog->last.seq = seq_start();
	return backlog_append(backlog, &(struct backlog_entry){ 0 }, &(struct pubscan_record){ 0 },
			      NULL);
}

int backlog_open(struct backlog **backlog, int dir)
{
	*backlog = malloc(sizeof(**backlog));
	if (!*backlog)
		return -ENOMEM;
	**backlog = (struct backlog){ .dir = dir, .older.fd = -1, .newer.fd = -1 };
	return load_segments(*backlog);
}

void backlog_close(struct backlog *backlog)
{
	if (backlog) {
		closep(&backlog->older.fd);
		closep(&backlog->newer.fd);
	}
	free(backlog);
}

static const struct segment *oldest_segment(const struct backlog *backlog)
{
	return backlog->older.size ? &backlog->older : &backlog->newer;
}

sd_id128_t backlog_id(const struct backlog *backlog)
{
	return backlog->last.backlog_id;
}

u64 backlog_first_seq(const struct backlog *backlog)
{
	return oldest_segment(backlog)->first_seq;
}

u64 backlog_last_seq(const struct backlog *backlog)
{
	return backlog->last.seq;
}

bool backlog_has_missed(const struct backlog *backlog, u64 seq)
{
	return seq ? seq < backlog_first_seq(backlog) - 1 : !oldest_segment(backlog)->is_start;
}

const struct backlog_entry *backlog_find_repeat(const struct backlog *backlog,
						const struct pubscan_record *record)
{
	/* Only the kernel numbers its records, and only it can bring one twice. */
	if (record->seq && record->seq == backlog->last_record.seq &&
	    record->time_ns == backlog->last_record.time_ns)
		return &backlog->last;
	return NULL;
}

const char *backlog_last_scanner(const struct backlog *backlog)
{
	return backlog->last.scanner;
}

static int copy_to_memory(struct segment *segment, const char *name)
{
	CLEANUP(closep) int file = segment->fd;

	segment->fd = fdstore_new_file(name);
	if (segment->fd < 0)
		return segment->fd;
	return sendfile(segment->fd, file, &(off_t){ 0 }, segment->size) < 0 ? -errno : 0;
}

/* The files go, as a later daemon would take their last seq for the newest and repeat numbers. */
static int move_to_memory(struct backlog *backlog)
{
	int dir = backlog->dir;

	log_warning("cannot write to the runtime folder, so the backlog moves to memory");
	backlog->dir = -1;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		unlinkat(dir, names[i] + 1, 0);
	TRY(copy_to_memory(&backlog->newer, names[0]));
	return copy_to_memory(&backlog->older, names[1]);
}

int backlog_append(struct backlog *backlog, struct backlog_entry *entry,
		   const struct pubscan_record *record, const u8 *raw)
{
	static const u8 padding[8];
	size_t size = sizeof(*entry) + PUBSCAN_RECORD_SIZE(record->raw_len);
	struct iovec parts[] = {
		{ entry, sizeof(*entry) },
		{ (void *)record, sizeof(*record) },
		{ (void *)raw, record->raw_len },
		{ (void *)padding, size - sizeof(*entry) - sizeof(*record) - record->raw_len },
	};
	ssize_t written;

	entry->format = FORMAT;
	entry->backlog_id = backlog_id(backlog);
	entry->seq = backlog->last.seq + 1;
	if (backlog->newer.size + size > SEGMENT_SIZE && ftruncate(backlog->older.fd, 0) == 0) {
		swap_segments(backlog);
		backlog->newer = (struct segment){ .fd = backlog->newer.fd };
	}
	note_entry(backlog, entry, record);
	written = pwritev(backlog->newer.fd, parts, ARRAY_SIZE(parts), (off_t)backlog->newer.size);
	if (written != (ssize_t)size && backlog->dir >= 0) {
		TRY(move_to_memory(backlog));
		written = pwritev(backlog->newer.fd, parts, ARRAY_SIZE(parts),
				  (off_t)backlog->newer.size);
	}
	if (written != (ssize_t)size)
		return written < 0 ? -errno : -ENOSPC;
	backlog->newer.size += size;
	return 0;
}

struct filter {
	u64 seq;
	backlog_visit_fn visit;
	void *data;
};

static int visit_if_later(void *data, const struct backlog_entry *entry,
			  const struct pubscan_record *record)
{
	const struct filter *filter = data;

	if (entry->seq <= filter->seq || !*entry->scanner || entry->flags & ENTRY_FORGOTTEN)
		return 0;
	return filter->visit(filter->data, entry, record);
}

int backlog_read(const struct backlog *backlog, u64 seq, backlog_visit_fn visit, void *data)
{
	struct filter filter = { seq, visit, data };
	size_t whole;
	int r = 0;

	if (seq < backlog->newer.first_seq - 1)
		r = read_segment(&backlog->older, visit_if_later, &filter, &whole);
	return r ?: read_segment(&backlog->newer, visit_if_later, &filter, &whole);
}
