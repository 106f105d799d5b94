// SPDX-License-Identifier: MIT
#include "texts.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "core/common/folder.h"
#include "core/common/key_map.h"
#include "host/common/textfile.h"

#define DROP_INS_MAX 1000

struct reading {
	struct settings_texts *texts;
	pubscan_problem_fn report;
	void *data;
};

const char *settings_drop_ins(const char *path, char folder[PATH_MAX])
{
	snprintf(folder, PATH_MAX, "%s.d", path ?: SETTINGS_PATH);
	return folder;
}

static bool ends_in_conf(const char *name)
{
	return strcmp(strrchr(name, '.') ?: "", ".conf") == 0;
}

static int is_drop_in(const struct dirent *entry)
{
	return *entry->d_name != '.' && ends_in_conf(entry->d_name);
}

int settings_visit_drop_ins(const char *path, int (*visit)(void *data, const char *path),
			    void *data)
{
	static const struct folder_rules rules = { is_drop_in, folder_by_bytes, DROP_INS_MAX };
	char folder[PATH_MAX];

	if (access(settings_drop_ins(path, folder), F_OK) < 0 && errno == ENOENT &&
	    lstat(folder, &(struct stat){ 0 }) < 0)
		return 0;
	return folder_visit(folder, &rules, visit, data);
}

static void note_error(struct reading *reading, const char *path, int error)
{
	reading->texts->error = reading->texts->error ?: error;
	if (reading->report)
		reading->report(reading->data, path, 0, textfile_strerror(error), NULL);
}

static int add_text(struct buffer *files, const char *path, const char *text)
{
	size_t before = files->len;
	int r = buffer_append_text(files, path) ?: buffer_append_text(files, text);

	if (r < 0)
		files->len = before;
	return r;
}

static int read_file(void *data, const char *path)
{
	CLEANUP(freep) char *text = NULL;
	struct reading *reading = data;
	int r = textfile_read(path, SETTINGS_SIZE_MAX, &text) ?:
			add_text(&reading->texts->files, path, text);

	if (r < 0)
		note_error(reading, path, r);
	return 0;
}

void settings_texts_read(struct settings_texts *texts, const char *path, pubscan_problem_fn report,
			 void *data)
{
	struct reading reading = { texts, report, data };
	char folder[PATH_MAX];
	int r;

	if (path || access(SETTINGS_PATH, F_OK) == 0 || errno != ENOENT)
		read_file(&reading, path ?: SETTINGS_PATH);
	r = settings_visit_drop_ins(path, read_file, &reading);
	if (r < 0)
		note_error(&reading, settings_drop_ins(path, folder), r);
}

static int note_if_idle(void *data, const char *path)
{
	const struct reading *reading = data;
	struct stat status;

	if (!ends_in_conf(path))
		reading->report(reading->data, path, 0, "this file is not read",
				"give it a name that ends in .conf, if it has settings");
	else if (stat(path, &status) == 0 && !status.st_size)
		reading->report(reading->data, path, 0, "this file is empty",
				"copy it again, or remove it");
	return 0;
}

void settings_note_idle_files(const char *path, pubscan_problem_fn note, void *data)
{
	static const struct folder_rules rules = { folder_takes_lists, folder_by_bytes,
						   DROP_INS_MAX };
	char folder[PATH_MAX];

	folder_visit(settings_drop_ins(path, folder), &rules, note_if_idle,
		     &(struct reading){ NULL, note, data });
}

bool settings_texts_next(const struct settings_texts *texts, struct settings_text *file)
{
	const char *start = texts->files.bytes;
	size_t at = file->text ? strchr(file->text, '\0') + 1 - start : 0;
	const char *end =
		at < texts->files.len ? memchr(start + at, 0, texts->files.len - at) : NULL;

	if (!end || !memchr(end + 1, 0, start + texts->files.len - (end + 1)))
		return false;
	*file = (struct settings_text){ start + at, end + 1 };
	return true;
}

u64 settings_texts_hash(const struct settings_texts *texts)
{
	u64 hash = KEY_HASH_START;

	for (struct settings_text file = { 0 }; settings_texts_next(texts, &file);)
		hash = key_hash(hash, file.text, strlen(file.text) + 1);
	return hash;
}

void settings_texts_clear(struct settings_texts *texts)
{
	free(texts->files.bytes);
	*texts = (struct settings_texts){ 0 };
}
