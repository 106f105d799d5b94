/* SPDX-License-Identifier: MIT */
/* The XML files in a ZIP archive, or one that stands alone, within a limit on all that is unpacked.
 */
#ifndef CORE_WORKBOOK_ARCHIVE_H
#define CORE_WORKBOOK_ARCHIVE_H

#include <stdbool.h>
#include <stdint.h>
#include <zip.h>

/**
 * struct archive - an open archive
 * @fd: of the one XML file, if this is no @zip; else -1
 * @room: how many more bytes may be unpacked
 * @cause: for people, after -EILSEQ
 */
struct archive {
	void *library;
	struct {
		typeof(zip_fdopen) *fdopen;
		typeof(zip_discard) *discard;
		typeof(zip_stat_index) *stat_index;
		typeof(zip_fopen_index) *fopen_index;
		typeof(zip_fread) *fread;
		typeof(zip_fclose) *fclose;
	} libzip;
	zip_t *zip;
	int fd;
	uint64_t room;
	char cause[160];
};

/* Takes over @fd. -ELIBACC: there is no libzip. Close @archive even on failure. */
int archive_open(struct archive *archive, int fd, bool is_zip);
void archive_close(struct archive *archive);

/* As in a package, case does not count in a @path, and some programs write \ for /. */
bool archive_has(struct archive *archive, const char *path);

/*
 * Each returns 0 or a negative errno, which ends the reading. @end and @text may be NULL. Names
 * come without their prefix, so <x:row> is "row".
 */
struct xml_handlers {
	int (*start)(void *data, const char *name, const char **attributes);
	int (*end)(void *data, const char *name);
	int (*text)(void *data, const char *text, size_t len);
};

/* With no zip, @path may be NULL. -EILSEQ: it is missing or damaged. -EFBIG: it is too large. */
int archive_read_xml(struct archive *archive, const char *path, const struct xml_handlers *handlers,
		     void *data);

/* The value of the first attribute with this @name after its prefix, or "". */
const char *xml_attribute(const char **attributes, const char *name);

/* Sets the cause, and returns -EILSEQ. */
__attribute__((format(printf, 2, 3))) int archive_fail(struct archive *archive, const char *format,
						       ...);

#endif
