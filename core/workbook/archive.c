// SPDX-License-Identifier: MIT
#include "archive.h"

#include <dlfcn.h>
#include <errno.h>
#include <expat.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "core/common/input_file.h"
#include "core/common/text.h"

#define CHUNK 65536
/* Expat keeps every open element, and the whole of a tag or comment that it has not finished. */
#define DEPTH_MAX 256
#define TAG_MAX (1 << 20)

struct xml_reader {
	XML_Parser parser;
	struct archive *archive;
	const struct xml_handlers *handlers;
	void *data;
	int depth;
	/* Bytes since a handler was last called. */
	size_t silence;
	int error;
};

int archive_fail(struct archive *archive, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(archive->cause, sizeof(archive->cause), format, args);
	va_end(args);
	return -EILSEQ;
}

#define FIND(archive, name) ((archive)->libzip.name = dlsym((archive)->library, "zip_" #name))

/*
 * libzip brings in OpenSSL, which would add 1.6 MB to every daemon, even one that never sees a
 * workbook. So it is loaded here. Debian 12 gives the same interface an older number than others
 * do.
 */
static bool load_libzip(struct archive *archive)
{
	archive->library = dlopen("libzip.so.5", RTLD_LAZY | RTLD_NODELETE) ?:
				   dlopen("libzip.so.4", RTLD_LAZY | RTLD_NODELETE);
	return archive->library && FIND(archive, fdopen) && FIND(archive, discard) &&
	       FIND(archive, stat_index) && FIND(archive, fopen_index) && FIND(archive, fread) &&
	       FIND(archive, fclose);
}

int archive_open(struct archive *archive, int fd, bool is_zip)
{
	bool loaded;

	*archive = (struct archive){ .fd = is_zip ? -1 : fd, .room = TABLE_FILE_MAX };
	if (!is_zip)
		return lseek(fd, 0, SEEK_SET) < 0 ? -errno : 0;
	loaded = load_libzip(archive);
	archive->zip = loaded ? archive->libzip.fdopen(fd, 0, NULL) : NULL;
	if (archive->zip)
		return 0;
	close(fd);
	return loaded ? archive_fail(archive, "it is cut off or damaged") : -ELIBACC;
}

void archive_close(struct archive *archive)
{
	if (archive->zip)
		archive->libzip.discard(archive->zip);
	if (archive->fd >= 0)
		close(archive->fd);
	if (archive->library)
		dlclose(archive->library);
}

static bool is_same_path(const char *name, const char *path)
{
	name += *name == '/' || *name == '\\';
	while (*name && text_fold(*name == '\\' ? '/' : (u8)*name) == text_fold((u8)*path))
		name++, path++;
	return !*name && !*path;
}

static bool find_file(struct archive *archive, const char *path, zip_stat_t *status)
{
	for (zip_uint64_t i = 0;
	     *path && archive->libzip.stat_index(archive->zip, i, 0, status) == 0; i++)
		if (is_same_path(status->name, path))
			return true;
	return false;
}

bool archive_has(struct archive *archive, const char *path)
{
	return find_file(archive, path, &(zip_stat_t){ 0 });
}

static const char *without_prefix(const char *name)
{
	const char *colon = strchr(name, ':');

	return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name)
{
	for (; *attributes; attributes += 2)
		if (strcmp(without_prefix(*attributes), name) == 0)
			return attributes[1];
	return "";
}

static void take_result(struct xml_reader *reader, int result)
{
	reader->silence = 0;
	reader->error = result;
	if (result < 0)
		XML_StopParser(reader->parser, XML_FALSE);
}

/* Expat may call a handler once more after it was stopped. */
static void on_start(void *data, const char *name, const char **attributes)
{
	struct xml_reader *reader = data;

	if (reader->error)
		return;
	if (++reader->depth > DEPTH_MAX)
		take_result(reader, archive_fail(reader->archive, "its XML is nested too deeply"));
	else
		take_result(reader, reader->handlers->start(reader->data, without_prefix(name),
							    attributes));
}

static void on_end(void *data, const char *name)
{
	struct xml_reader *reader = data;

	reader->depth--;
	if (!reader->error && reader->handlers->end)
		take_result(reader, reader->handlers->end(reader->data, without_prefix(name)));
}

static void on_text(void *data, const char *text, int len)
{
	struct xml_reader *reader = data;

	if (!reader->error)
		take_result(reader, reader->handlers->text ?
					    reader->handlers->text(reader->data, text, len) :
					    0);
}

/* Its entities could unpack to any size. */
static void on_doctype(void *data, const char *name, const char *system, const char *public,
		       int subset)
{
	struct xml_reader *reader = data;

	(void)name, (void)system, (void)public, (void)subset;
	take_result(reader, archive_fail(reader->archive, "its XML has a DOCTYPE"));
}

static int parse_file(struct xml_reader *reader, zip_file_t *file, const char *path, uint64_t size)
{
	struct archive *archive = reader->archive;

	for (zip_int64_t got = 1; got; size -= got) {
		void *buffer = XML_GetBuffer(reader->parser, CHUNK);

		if (!buffer)
			return -ENOMEM;
		got = file ? archive->libzip.fread(file, buffer, CHUNK) :
			     read(archive->fd, buffer, CHUNK);
		if (!file && got > 0 && (uint64_t)got > size)
			return -EFBIG;
		if (got < 0 || (uint64_t)got > size)
			return archive_fail(archive, "%.80s is damaged", path);
		reader->silence += got;
		if (XML_ParseBuffer(reader->parser, (int)got, !got) != XML_STATUS_OK)
			return reader->error ?:
					       archive_fail(
						       archive, "%.80s: %s", path,
						       XML_ErrorString(XML_GetErrorCode(reader->parser)));
		if (reader->silence > TAG_MAX)
			return archive_fail(archive, "%.80s has a tag of over 1 MiB", path);
	}
	return 0;
}

/* @file is NULL for the XML that stands alone. */
static int read_xml(struct xml_reader *reader, zip_file_t *file, const char *path, uint64_t size)
{
	int r;

	reader->parser = XML_ParserCreate(NULL);
	if (!reader->parser)
		return -ENOMEM;
	XML_SetUserData(reader->parser, reader);
	XML_SetElementHandler(reader->parser, on_start, on_end);
	XML_SetCharacterDataHandler(reader->parser, on_text);
	XML_SetStartDoctypeDeclHandler(reader->parser, on_doctype);
	r = parse_file(reader, file, path, size);
	XML_ParserFree(reader->parser);
	return r;
}

int archive_read_xml(struct archive *archive, const char *path, const struct xml_handlers *handlers,
		     void *data)
{
	struct xml_reader reader = { .archive = archive, .handlers = handlers, .data = data };
	zip_stat_t status;
	zip_file_t *file;
	int r;

	if (!archive->zip)
		return read_xml(&reader, NULL, "its XML", archive->room);
	if (!find_file(archive, path, &status))
		return archive_fail(archive, "it has no %.80s", path);
	if (status.size > archive->room)
		return -EFBIG;
	archive->room -= status.size;
	file = archive->libzip.fopen_index(archive->zip, status.index, 0);
	if (!file)
		return archive_fail(archive, "%.80s is encrypted or damaged", path);
	r = read_xml(&reader, file, path, status.size);
	archive->libzip.fclose(file);
	return r;
}
