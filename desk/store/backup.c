// SPDX-License-Identifier: MIT
#include "backup.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>

#include "core/common/folder.h"
#include "core/deliveries/load.h"
#include "core/titles/load.h"
#include "host/settings/list_paths.h"
#include "host/settings/texts.h"
#include "schema.h"

/* It ends in the version of its format. A file has a row for each part, so none is held whole. */
#define FILES "kept_files_1"
#define PART_SIZE 65536

static int add_file(struct sql *backup, enum backup_place place, const char *path, const char *name)
{
	CLEANUP(closep) int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char bytes[PART_SIZE], cause[SQL_ERROR_SIZE];
	struct stat status;
	ssize_t got = fd < 0 || fstat(fd, &status) < 0 ? -1 : PART_SIZE;

	if (got < 0 ? errno == ENOENT || errno == ENOTDIR || errno == EACCES :
		      !S_ISREG(status.st_mode))
		return 0;
	for (int64_t part = 0; got > 0 && (got = read(fd, bytes, sizeof(bytes))) >= 0; part++) {
		CLEANUP(sqlite3_resetp) sqlite3_stmt *insert = NULL;

		TRY(sql_query(backup, &insert, "INSERT INTO " FILES " VALUES (?, ?, ?, ?)", "iti",
			      (int64_t)place, name, part));
		sqlite3_bind_blob(insert, 4, bytes, (int)got, SQLITE_TRANSIENT);
		TRY(sql_step(backup, insert));
	}
	if (got == 0)
		return 0;
	snprintf(cause, sizeof(cause), "%.160s: %s", path, strerror(errno));
	return sql_fail(backup, -EIO, cause);
}

static int add_note(void *backup, const char *path)
{
	return add_file(backup, BACKUP_NOTES, path, basename(path));
}

static int add_drop_in(void *backup, const char *path)
{
	return add_file(backup, BACKUP_DROP_INS, path, basename(path));
}

/* @number keeps the lists of several paths in their order, and is 0 for a single path. */
struct title_lists {
	struct sql *backup;
	size_t number;
};

static int add_title_list(void *data, const char *path)
{
	const struct title_lists *lists = data;
	g_autofree char *numbered = g_strdup_printf("%02zu-%s", lists->number, basename(path));

	return add_file(lists->backup, BACKUP_TITLE_LISTS, path,
			lists->number ? numbered : basename(path));
}

static int check_folder(struct sql *backup, int result, const char *cause)
{
	return result < 0 && !*backup->error ? sql_fail(backup, result, cause) : result;
}

static int add_titles(struct sql *backup, const char *paths)
{
	struct list_paths split;

	list_paths_split(&split, paths);
	if (split.count == 1 && !folder_exists(paths))
		return add_file(backup, BACKUP_TITLES, paths, basename(paths));
	for (size_t i = 0; i < split.count; i++) {
		struct title_lists lists = { backup, split.count > 1 ? i + 1 : 0 };

		TRY(check_folder(backup, titles_visit_files(split.each[i], add_title_list, &lists),
				 "the folder of title lists cannot be read"));
	}
	return 0;
}

static int add_notes(struct sql *backup, const char *folder)
{
	int r = deliveries_visit_folder(folder, add_note, backup);

	if (r == -ENOTDIR || r == -ENOENT)
		return add_note(backup, folder);
	return check_folder(backup, r, "the folder of notes cannot be read");
}

static int write_backup(struct sql *backup, const char *path, const struct tally *tally,
			const struct backup_paths *paths)
{
	TRY(sql_open_copy(backup, path, &tally->sql));
	TRY(sql_run(backup, "DELETE FROM visits WHERE id = ?", "i", tally->visit));
	/* The tally has that table if a copy was put in its place by hand. */
	TRY(sql_execute(backup,
			"PRAGMA journal_mode = DELETE; BEGIN; DROP TABLE IF EXISTS " FILES ";"
			"CREATE TABLE " FILES " (place, name, part, bytes,"
			"  PRIMARY KEY (place, name, part))"));
	TRY(add_file(backup, BACKUP_SETTINGS, paths->settings, basename(paths->settings)));
	TRY(check_folder(backup, settings_visit_drop_ins(paths->settings, add_drop_in, backup),
			 "the folder of drop-ins cannot be read"));
	TRY(add_titles(backup, paths->titles));
	TRY(add_notes(backup, paths->notes));
	TRY(add_note(backup, paths->answers));
	return sql_execute(backup, "COMMIT");
}

int backup_make(struct tally *tally, const struct backup_paths *paths)
{
	/* /tmp may be in memory. */
	g_autofree char *path =
		g_strdup_printf("%s/pubscan-XXXXXX", secure_getenv("TMPDIR") ?: "/var/tmp");
	int fd = mkostemp(path, O_CLOEXEC), r;
	struct sql backup = { 0 };

	if (fd < 0)
		return sql_fail(&tally->sql, -errno, "no temporary file can be made for its copy");
	r = write_backup(&backup, path, tally, paths);
	if (r < 0) {
		sql_fail(&tally->sql, r, backup.error);
		close(fd);
	}
	sql_close(&backup);
	unlink(path);
	return r < 0 ? r : fd;
}

int backup_open(struct sql *backup, const char *path)
{
	/* To SQLite, "", ":memory:" and "file:..." are no files. */
	g_autofree char *whole = g_canonicalize_filename(path, NULL);
	struct stat status;

	TRY(sql_open(backup, whole, SQLITE_OPEN_READONLY));
	TRY(schema_version(backup, false));
	/* SQLite fills a page that is cut off with zeros. Its pages are multiples of 512 bytes. */
	if (stat(whole, &status) < 0 || status.st_size % 512 ||
	    TRY(sql_run(backup, "SELECT count(*) FROM pragma_quick_check WHERE quick_check <> 'ok'",
			"")))
		return sql_fail(backup, -EINVAL, "this copy is damaged");
	if (TRY(sql_run(backup,
			"SELECT count(*) FROM sqlite_schema "
			"WHERE name GLOB 'kept_files_*' AND name <> '" FILES "'",
			"")))
		return sql_fail(backup, -EINVAL, "this copy needs a newer pubscan");
	if (!TRY(sql_run(backup, "SELECT count(*) FROM sqlite_schema WHERE name = '" FILES "'",
			 "")))
		return false;
	if (TRY(sql_run(backup,
			"SELECT count(*) FROM " FILES
			" WHERE name GLOB '*/*' OR ifnull(name, '') IN ('', '.', '..')",
			"")))
		return sql_fail(backup, -EINVAL, "this copy has what is no file's name");
	return true;
}

int backup_list(struct sql *backup, enum backup_place place, GPtrArray *names)
{
	return sql_texts(backup, names, "SELECT DISTINCT name FROM " FILES " WHERE place = ?", "i",
			 (int64_t)place);
}

int backup_read(struct sql *backup, enum backup_place place, const char *name, GByteArray *bytes)
{
	CLEANUP(sqlite3_resetp) sqlite3_stmt *select = NULL;

	g_byte_array_set_size(bytes, 0);
	TRY(sql_query(backup, &select,
		      "SELECT bytes FROM " FILES " WHERE place = ? AND name = ? ORDER BY part",
		      "it", (int64_t)place, name));
	while (TRY(sql_step(backup, select))) {
		const void *part = sqlite3_column_blob(select, 0);

		g_byte_array_append(bytes, part, sqlite3_column_bytes(select, 0));
	}
	return 0;
}

int backup_write_tally(struct sql *backup, const char *path)
{
	struct sql tally = { 0 };
	int r = sql_open_copy(&tally, path, backup);

	r = r	  ?:
		    sql_execute(&tally, "PRAGMA journal_mode = DELETE; DROP TABLE IF EXISTS " FILES
					"; VACUUM");
	if (r < 0)
		sql_fail(backup, r, tally.error);
	sql_close(&tally);
	return r;
}
