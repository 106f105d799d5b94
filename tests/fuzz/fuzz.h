/* SPDX-License-Identifier: MIT */
/* What the libFuzzer targets share. A target aborts where a promise is broken. */
#ifndef FUZZ_H
#define FUZZ_H

#include <assert.h>
#include <string.h>
#include <sys/mman.h>

#include "core/stream/stream.h"
#include "host/settings/lists.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

/* The path of a file that holds @data until the next call. */
static inline const char *as_file(const u8 *data, size_t size)
{
	static char path[32];
	static int fd;
	bool written;

	if (!fd) {
		fd = memfd_create("input", 0);
		snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	}
	written = ftruncate(fd, 0) == 0 && pwrite(fd, data, size, 0) == (ssize_t)size;
	assert(written);
	return path;
}

static inline void check_problem(void *data, const char *file, unsigned long line,
				 const char *cause, const char *remedy)
{
	(void)line;
	assert(*file && strlen(cause) > 0 && (!remedy || strlen(remedy) > 0));
	++*(size_t *)data;
}

static inline struct pubscan_options *fixed_options(void)
{
	struct pubscan_options *options = NULL;
	int r = pubscan_options_new(&options) ?: pubscan_options_set_date(options, 2026, 12, 18);

	assert(r == 0);
	return options;
}

static inline struct pubscan_event *shared_event(void)
{
	static struct pubscan_event *event;

	if (!event)
		pubscan_event_new(&event);
	return event;
}

/* Takes the result of the call that filled the shared event. */
static inline void check_event(int result)
{
	const struct pubscan_event *event = shared_event();
	const char *gtin = pubscan_event_string(event, "gtin");
	const char *start = pubscan_event_string(event, "issue_start");

	assert(result == 0 && pubscan_event_string(event, "raw") &&
	       pubscan_event_string(event, "kind"));
	assert(!gtin || pubscan_symbol_check_digit((const u8 *)gtin, strlen(gtin) - 1) ==
				gtin[strlen(gtin) - 1]);
	assert(!start || strcmp(start, pubscan_event_string(event, "issue_end")) <= 0);
}

/* A sink: whatever the assembler delivers, the library must take. */
static inline void check_record(void *data, struct pubscan_record *record, const u8 *raw)
{
	static struct pubscan_options *options;
	struct pubscan_scan scan = { raw,	   record->raw_len, record->symbology,
				     record->code, record->addon,   0 };

	(void)data;
	options = options ?: fixed_options();
	assert(record->raw_len && record->raw_len <= PUBSCAN_RAW_MAX);
	assert(!record->addon[sizeof(record->addon) - 1]);
	assert(record->size == PUBSCAN_RECORD_SIZE(record->raw_len));
	check_event(pubscan_decode_scan(options, &scan, shared_event()));
	assert(!*record->code || pubscan_event_string(shared_event(), "gtin"));
}

#endif
