// SPDX-License-Identifier: MIT
/* The copy is the settings' path with a NUL, and then the files as in struct settings_texts. */
#include "kept.h"

#include <errno.h>
#include <string.h>

#include "host/common/state_file.h"
#include "host/common/textfile.h"

#define COPY_SIZE_MAX (16 * SETTINGS_SIZE_MAX)

struct saving {
	const char *path;
	const struct settings_texts *texts;
};

/* False if there is none, or if it is of other settings. */
static bool read_copy(const struct settings_source *source, struct settings_texts *texts)
{
	const char *path = source->path ?: SETTINGS_PATH;
	struct buffer *files = &texts->files;
	size_t head = strlen(path) + 1;

	if (!source->copy ||
	    textfile_read_bytes(source->copy, COPY_SIZE_MAX, &files->bytes, &files->len) < 0 ||
	    files->len < head || memcmp(files->bytes, path, head) != 0)
		return false;
	files->len -= head;
	memmove(files->bytes, files->bytes + head, files->len);
	return true;
}

static void write_copy(FILE *out, void *data)
{
	const struct saving *saving = data;

	fwrite(saving->path, strlen(saving->path) + 1, 1, out);
	fwrite(saving->texts->files.bytes ?: "", 1, saving->texts->files.len, out);
}

static void renew_copy(const struct settings_source *source, const struct settings_texts *texts)
{
	CLEANUP(settings_texts_clear) struct settings_texts kept = { 0 };
	struct saving saving = { source->path ?: SETTINGS_PATH, texts };
	int r;

	if (!source->copy || source->only_reads ||
	    (read_copy(source, &kept) && settings_texts_hash(&kept) == settings_texts_hash(texts)))
		return;
	r = file_replace(source->copy, 0600, write_copy, &saving);
	if (r == 0)
		return;
	/* An older copy may lack what keeps a scanner quiet by now. */
	unlink(source->copy);
	if (source->report)
		source->report(
			source->data, source->copy, 0, strerror(-r),
			"make room there, for a copy of the settings to go on with after a fault");
}

static struct settings *parse_copy(const struct settings_source *source)
{
	CLEANUP(settings_texts_clear) struct settings_texts kept = { 0 };
	struct settings *settings = NULL;

	if (read_copy(source, &kept) &&
	    settings_parse(&settings, &kept, &(struct settings_reporter){ 0 }) == 0 &&
	    !settings->is_partial)
		return settings;
	settings_free(settings);
	return NULL;
}

int settings_renew(struct settings **settings, const struct settings_source *source)
{
	CLEANUP(settings_texts_clear) struct settings_texts texts = { 0 };
	CLEANUP(settings_freep) struct settings *fresh = NULL;
	CLEANUP(settings_freep) struct settings *kept = NULL;

	settings_texts_read(&texts, source->path, source->report, source->data);
	TRY(settings_parse(&fresh, &texts,
			   &(struct settings_reporter){ source->report, NULL, source->data }));
	if (!fresh->is_partial) {
		renew_copy(source, &texts);
		SWAP(*settings, fresh);
		return 0;
	}
	if (!*settings || (*settings)->is_partial) {
		kept = parse_copy(source);
		if (kept)
			SWAP(*settings, kept);
		else if (!source->path || access(source->path, F_OK) == 0)
			SWAP(*settings, fresh);
	}
	return texts.error ?: -EINVAL;
}

const char *settings_fallback_text(const struct settings *settings)
{
	if (!settings->is_partial)
		return "going on with the last settings that had no fault";
	return "going on without the faulty lines; where one may have kept a scanner quiet or a card private, that is assumed";
}
