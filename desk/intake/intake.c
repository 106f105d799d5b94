// SPDX-License-Identifier: MIT
#include "intake.h"

#include <errno.h>
#include <fcntl.h>

#include "core/common/folder.h"
#include "core/common/input_file.h"
#include "core/common/key_map.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "core/deliveries/load.h"
#include "folder.h"
#include "joining.h"
#include "core/deliveries/over.h"

static int fail(const struct intake *intake, const char *path, int error)
{
	struct reporter reporter = intake->way.source.reporter;

	reporter.path = path;
	if (error == -EACCES)
		problem_report(&reporter, 0, "join the group pubscan, or use sudo", "%s",
			       strerror(EACCES));
	else if (error == -ENOTDIR)
		problem_report(&reporter, 0, "name one with --deliveries, or in the settings",
			       "notes can be added only to a folder");
	else if (error == -E2BIG)
		problem_report(&reporter, 0, "move the oldest into a subfolder",
			       "it can have no more than %d notes", NOTES_MAX);
	else
		problem_errno(&reporter, error);
	return error;
}

/* How a load reads the note or the folder at @path. It reports nothing. */
static struct table_source quiet_source(const struct intake *intake, const char *path)
{
	struct table_source source = intake->way.source;

	source.reporter = (struct reporter){ .path = path };
	return source;
}

static int load_others(struct intake *intake)
{
	struct table_source source = quiet_source(intake, intake->way.folder);
	CLEANUP(closep) int fd = open(intake->way.folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	struct pubscan_deliveries *joined = NULL;
	int r = fd < 0 ? -errno : deliveries_load(&joined, &source, &intake->others);

	pubscan_deliveries_free(joined);
	if (r == 0 && note_cache_count(&intake->others) >= NOTES_MAX && !*intake->replaces)
		r = -E2BIG;
	return r < 0 ? fail(intake, intake->way.folder, r) : 0;
}

/* NULL for one that cannot be used, and for the one that is replaced. */
static const struct cached_note *other_note(const struct intake *intake, size_t index)
{
	const struct cached_note *other = note_cache_at(&intake->others, index);

	return other->note.result || strcmp(basename(other->path), intake->replaces) == 0 ? NULL :
											    other;
}

static int learn_name(struct buffer *known, const char *name)
{
	TRY(words_learn(known, name));
	return 0;
}

static int learn_suppliers(struct intake *intake)
{
	for (size_t i = 0; i < note_cache_count(&intake->others); i++) {
		const struct cached_note *other = other_note(intake, i);
		const struct pubscan_deliveries *rows = other ? other->note.rows : NULL;
		const char *last = "";

		for (size_t at = 0; at < deliveries_count(rows); at++) {
			const struct delivery *row = deliveries_at(rows, at);
			const char *name = deliveries_text(rows, row->supplier) ?: "";

			if (!(row->flags & ROW_SUPPLIER_ASSUMED) && strcmp(name, last) != 0)
				TRY(learn_name(&intake->known, name));
			last = name;
		}
	}
	return 0;
}

static int read_memory(struct intake *intake)
{
	struct reporter reporter = intake->way.source.reporter;
	int r = answers_load(&intake->way.memory, intake->way.folder);
	char path[PATH_MAX];

	reporter.path = path;
	snprintf(path, sizeof(path), "%s/" ANSWERS_FILE, intake->way.folder);
	if (r == -EPROTO)
		problem_report(&reporter, 0, "upgrade pubscan, or remove it to be asked again",
			       "this file is of a format that is not known");
	else if (r < 0)
		fail(intake, path, r);
	TRY(r);
	FOR_EACH_ANSWER(each, &intake->way.memory)
		TRY(learn_name(&intake->known, each->fields[ANSWER_SUPPLIER]));
	return 0;
}

int intake_open(struct intake *intake, int fd)
{
	off_t len;

	intake->fd = -1;
	intake->fd = TRY(fd);
	intake->hash = input_file_hash(intake->fd, &len);
	/* The last bytes hardly reach the top ones, which name the note. */
	intake->hash = key_hash(intake->hash, &len, sizeof(len));
	TRY(load_others(intake));
	TRY(learn_suppliers(intake));
	if (*intake->replaces && folder_check_note(intake->way.folder, intake->replaces) < 0) {
		problem_report(&intake->way.source.reporter, 0,
			       "'pubscan deliveries list' has their names",
			       "there is no note " QUOTED " to replace", intake->replaces);
		return -ENOENT;
	}
	return read_memory(intake);
}

void intake_close(struct intake *intake)
{
	closep(&intake->fd);
	free(intake->way.memory.text);
	free(intake->known.bytes);
	free(intake->doubts);
	note_cache_clear(&intake->others);
	pubscan_deliveries_free(intake->note.rows);
}

/* Each sheet of a workbook is a source of its own. */
static uint64_t source_hash(const struct intake *intake)
{
	const struct note_interview *seen = &intake->interview;

	return seen->is_first_sheet ? intake->hash :
				      key_hash(intake->hash, seen->sheet, sizeof(seen->sheet));
}

/* The same file is the same note, unless it is given another day or supplier. */
static void compare_with_note(struct intake *intake, struct repeats *repeats,
			      const struct cached_note *other)
{
	const char *name = basename(other->path);

	if (strcmp(name, intake->name) == 0 || other->note.digest == intake->note.digest ||
	    (plain_note_is_from(name, source_hash(intake)) && !intake->interview.day &&
	     (*intake->questions[TOPIC_SUPPLIER].text ||
	      words_same(intake->summary.supplier, other->summary.supplier)))) {
		intake->is_there = true;
		intake->was_read_otherwise = other->note.digest != intake->note.digest;
		snprintf(intake->name, sizeof(intake->name), "%s", name);
	}
	repeats_compare(repeats, other->note.rows, name);
}

static int join_with_others(struct intake *intake)
{
	struct table_source source = quiet_source(intake, intake->way.folder);
	size_t count = deliveries_count(intake->note.rows);
	int r;

	if (*intake->replaces) {
		struct delivery_note replaced;
		char path[PATH_MAX];
		struct table_source file = quiet_source(intake, path);

		folder_path(intake->way.folder, intake->replaces, path);
		delivery_note_read(&replaced, &file, NULL);
		joining_hand_on(&intake->note, &replaced);
		pubscan_deliveries_free(replaced.rows);
	}
	intake->doubts = calloc(count + 1, sizeof(*intake->doubts));
	intake->others.left_out = intake->replaces;
	r = intake->doubts ? joining_try(&intake->note, intake->doubts, &intake->others, &source) :
			     -ENOMEM;
	intake->others.left_out = NULL;
	intake->summary.in_doubt = 0;
	for (size_t i = 0; i < count && r == 0; i++)
		intake->summary.in_doubt += intake_doubts(intake, i) != 0;
	return r < 0 ? fail(intake, intake->way.folder, r) : 0;
}

unsigned int intake_doubts(const struct intake *intake, size_t row)
{
	return deliveries_at(intake->note.rows, row)->doubts |
	       (intake->doubts ? intake->doubts[row] : 0);
}

int intake_examine(struct intake *intake, bool is_last)
{
	struct repeats repeats = { .suppliers = intake->way.source.suppliers };
	int day;

	free(intake->doubts);
	intake->doubts = NULL;
	TRY(interview_read(intake, is_last));
	intake->is_there = false;
	intake->summary = note_summarise(&intake->note);
	plain_note_name(&intake->summary, source_hash(intake), intake->name);
	day = intake->note.first_day;
	if (day && day < intake->others.first_day) {
		intake->others.first_day = day;
		if (note_cache_count(&intake->others) > NOTES_KEPT_WHOLE)
			TRY(load_others(intake));
	}
	repeats.rows = intake->note.rows;
	repeats_begin(&repeats);
	for (size_t i = 0; i < note_cache_count(&intake->others); i++)
		if (other_note(intake, i))
			compare_with_note(intake, &repeats, other_note(intake, i));
	intake->left_out = repeats_end(&repeats, strcmp(intake->given[TOPIC_REPEATS], "skip") == 0);
	intake->summary = note_summarise(&intake->note);
	interview_weigh_others(intake, &repeats);
	return is_last && !intake->is_there && intake_next_topic(intake) == TOPICS ?
		       join_with_others(intake) :
		       0;
}

int intake_save(struct intake *intake)
{
	int r = folder_save(intake->way.folder, intake->name,
			    *intake->replaces ? intake->replaces : NULL, plain_note_write,
			    &intake->note);

	if (r < 0)
		return fail(intake, intake->way.folder, r);
	r = answers_remember(&intake->way.memory, &intake->way.answer, intake->way.folder);
	if (r < 0)
		problem_report(&intake->way.source.reporter, 0, NULL,
			       "it was added, but its answers cannot be remembered: %s",
			       strerror(-r));
	return 0;
}
