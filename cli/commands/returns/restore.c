// SPDX-License-Identifier: MIT
#include "restore.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>

#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "core/deliveries/load.h"
#include "desk/intake/folder.h"
#include "desk/store/backup.h"
#include "host/settings/file.h"

/*
 * @bytes are those of the file at hand. @is_partial: something that was there stood in the way.
 * @is_told: an error has been printed.
 */
struct restoring {
	struct sql backup;
	GByteArray *bytes;
	bool is_partial, is_told;
};

static int fail(struct restoring *restoring, const char *path, int error)
{
	message_error("%s: %s", path, strerror(-error));
	restoring->is_told = true;
	return error;
}

static void put_bytes(FILE *out, const void *data)
{
	const GByteArray *bytes = data;

	if (bytes->len)
		fwrite(bytes->data, 1, bytes->len, out);
}

static int write_file(struct restoring *restoring, const char *path)
{
	g_autofree char *folder = g_path_get_dirname(path);
	int r = g_mkdir_with_parents(folder, 0755) < 0 ?
			-errno :
			folder_save(folder, basename(path), NULL, put_bytes, restoring->bytes);

	return r < 0 ? fail(restoring, path, r) : 0;
}

static bool is_same(const char *path, const GByteArray *bytes)
{
	g_autofree char *there = NULL;
	gsize len;

	return g_file_get_contents(path, &there, &len, NULL) && len == bytes->len &&
	       (!len || memcmp(there, bytes->data, len) == 0);
}

/* As they are installed, the settings have only comments. */
static bool has_no_setting(const char *path)
{
	g_autofree char *text = NULL;

	return g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
	       g_file_get_contents(path, &text, NULL, NULL) &&
	       !g_regex_match_simple("^[ \t]*[^\\s#;[]", text, G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

static int restore_named(struct restoring *restoring, enum backup_place place, const char *name,
			 const char *path)
{
	g_autofree char *beside = g_strconcat(path, ".restored", NULL);

	TRY(backup_read(&restoring->backup, place, name, restoring->bytes));
	if (is_same(path, restoring->bytes))
		return 0;
	if (access(path, F_OK) < 0 || (place == BACKUP_SETTINGS && has_no_setting(path)))
		return write_file(restoring, path);
	TRY(write_file(restoring, beside));
	message_error("%s differs from the copy's, and stays; that one is now %s", path, beside);
	restoring->is_partial = true;
	return 0;
}

static int restore_file(struct restoring *restoring, enum backup_place place, const char *path)
{
	g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);

	TRY(backup_list(&restoring->backup, place, names));
	return names->len ? restore_named(restoring, place, names->pdata[0], path) : 0;
}

static int restore_folder(struct restoring *restoring, enum backup_place place, const char *path)
{
	g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
	bool is_taken = g_file_test(path, G_FILE_TEST_IS_REGULAR);
	g_autofree char *folder = g_strconcat(path, is_taken ? ".restored" : "", NULL);

	TRY(backup_list(&restoring->backup, place, names));
	for (size_t i = 0; i < names->len; i++) {
		g_autofree char *file = g_build_filename(folder, names->pdata[i], NULL);

		TRY(restore_named(restoring, place, names->pdata[i], file));
	}
	if (is_taken && names->len) {
		message_error("%s is no folder, and stays; the copy's is now %s", path, folder);
		restoring->is_partial = true;
	}
	return 0;
}

static int check_note(void *data, const char *path)
{
	struct restoring *restoring = data;

	TRY(backup_read(&restoring->backup, BACKUP_NOTES, basename(path), restoring->bytes));
	return is_same(path, restoring->bytes) ? 0 : -EEXIST;
}

static int restore_note(struct restoring *restoring, const char *folder, const char *name)
{
	g_autofree char *path = g_build_filename(folder, name, NULL);
	g_autofree char *removed = g_build_filename(folder, FOLDER_REMOVED, name, NULL);

	if (access(path, F_OK) == 0)
		return 0;
	TRY(backup_read(&restoring->backup, BACKUP_NOTES, name, restoring->bytes));
	if (!is_same(removed, restoring->bytes))
		return write_file(restoring, path);
	message_error("%s was removed since, and stays so", path);
	restoring->is_partial = true;
	return 0;
}

/* A note that is not the copy's may replace one that is, and then both would count. */
static int restore_notes(struct restoring *restoring, const char *folder)
{
	g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
	int r = deliveries_visit_folder(folder, check_note, restoring);

	TRY(backup_list(&restoring->backup, BACKUP_NOTES, names));
	if (r == -ENOTDIR && names->len <= 1)
		return restore_file(restoring, BACKUP_NOTES, folder);
	if (r == -EEXIST || r == -ENOTDIR) {
		message_error(
			"%s has other notes than the copy, and stays as it is; move them out, run this again, and then add them",
			folder);
		restoring->is_partial = true;
		return 0;
	}
	if (r < 0 && r != -ENOENT)
		return fail(restoring, folder, r);
	for (size_t i = 0; i < names->len; i++)
		TRY(restore_note(restoring, folder, names->pdata[i]));
	return 0;
}

/* The settings come first, as they say where the rest belongs. */
static int restore_files(struct restoring *restoring, const struct decode_context *context)
{
	const char *config = context_flag(context, FLAG_CONFIG);
	struct lists_overrides flags = context_overrides(context), paths;
	CLEANUP(settings_freep) struct settings *settings = NULL;
	char drop_ins[PATH_MAX];

	TRY(restore_file(restoring, BACKUP_SETTINGS, config ?: SETTINGS_PATH));
	TRY(restore_folder(restoring, BACKUP_DROP_INS, settings_drop_ins(config, drop_ins)));
	restoring->is_told = settings_load(&settings, config, message_problem, NULL) < 0;
	if (restoring->is_told)
		return -EINVAL;
	paths = lists_choose(settings, &flags);
	TRY(restore_file(restoring, BACKUP_TITLES, paths.titles));
	TRY(restore_folder(restoring, BACKUP_TITLE_LISTS, paths.titles));
	return restore_notes(restoring, paths.deliveries);
}

/* Root gives it to the owner of its folder, who is the service's user. */
static int put_in_place(int fd, int folder, const char *draft, const char *path)
{
	struct stat status;

	if (fstat(folder, &status) < 0 ||
	    (!geteuid() && fchown(fd, status.st_uid, status.st_gid) < 0) || fchmod(fd, 0640) < 0 ||
	    fsync(fd) < 0 || rename(draft, path) < 0 || fsync(folder) < 0)
		return -errno;
	return 0;
}

static int restore_tally(struct restoring *restoring, const char *path)
{
	g_autofree char *whole = g_canonicalize_filename(path, NULL);
	g_autofree char *name = g_path_get_dirname(whole);
	g_autofree char *draft = g_build_filename(name, ".new-XXXXXX", NULL);
	CLEANUP(closep) int folder = open(name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	CLEANUP(closep) int fd = folder < 0 ? -1 : mkostemp(draft, O_CLOEXEC);
	int r;

	if (fd < 0)
		return fail(restoring, name, -errno);
	r = backup_write_tally(&restoring->backup, draft);
	if (r == 0 && (r = put_in_place(fd, folder, draft, whole)) < 0)
		fail(restoring, path, r);
	unlink(draft);
	return r;
}

/* SQLite would take an earlier tally's log for this one's. */
static bool has_no_log(const char *path)
{
	static const char *const endings[] = { "-wal", "-journal" };

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		g_autofree char *file = g_strconcat(path, endings[i], NULL);

		if (access(file, F_OK) == 0) {
			message_error("%s is there already; move it away first", file);
			return false;
		}
	}
	return true;
}

/* The tally comes last, so a run that was cut off can be repeated. */
int restore_shop(struct returns_request *request)
{
	g_autoptr(GByteArray) bytes = g_byte_array_new();
	struct restoring restoring = { .bytes = bytes };
	bool has_tally = access(request->path, F_OK) == 0;
	int has_files, r;

	if (!request->from)
		return message_usage("returns", "restore needs the office's copy, as --from FILE");
	if (strchr(request->context.titles, '\n'))
		return message_usage("returns",
				     "restore takes one --titles, which may be a folder");
	if (!has_tally && !has_no_log(request->path))
		return EXIT_USAGE;
	has_files = backup_open(&restoring.backup, request->from);
	r = has_files > 0 ? restore_files(&restoring, &request->context) : has_files;
	if (r == 0 && !has_tally)
		r = restore_tally(&restoring, request->path);
	if (r < 0 && !restoring.is_told)
		message_error("%s: %s", has_files < 0 ? request->from : request->path,
			      restoring.backup.error);
	sql_close(&restoring.backup);
	if (r < 0)
		return EXIT_USAGE;
	if (has_tally)
		message_error(
			"%s is there already, and stays; for the copy's, move it away and run this again",
			request->path);
	else
		puts("The tally is restored.");
	if (!has_files)
		puts("This older copy has only the tally, so add the delivery notes again.");
	else if (!restoring.is_partial)
		puts("The shop's files are restored.");
	return has_tally || restoring.is_partial ? EXIT_INVALID : EXIT_SUCCESS;
}
