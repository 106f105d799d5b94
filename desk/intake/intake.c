// SPDX-License-Identifier: MIT
#include "intake.h"

#include <errno.h>

#include "core/common/input_file.h"
#include "core/common/key_map.h"
#include "core/common/text.h"
#include "core/common/words.h"
#include "core/deliveries/load.h"
#include "host/common/textfile.h"
#include "folder.h"

#define ANSWERS_SIZE_MAX (1 << 20)

/* What to do with each other note of the folder. */
struct round {
	struct intake *intake;
	int (*take)(struct round *round, const struct delivery_note *note, const char *name);
	struct repeats repeats;
};

static int fail(const struct intake *intake, const char *path, int error)
{
	struct reporter reporter = intake->source.reporter;

	reporter.path = path;
	if (error == -EACCES)
		problem_report(&reporter, 0, "join the group pubscan, or use sudo", "%s",
			       strerror(EACCES));
	else if (error == -ENOTDIR)
		problem_report(&reporter, 0, "name one with --deliveries, or in the settings",
			       "notes can be added only to a folder");
	else
		problem_errno(&reporter, error);
	return error;
}

static int read_other_note(void *data, const char *path)
{
	struct round *round = data;
	struct table_source source = round->intake->source;
	struct delivery_note note;
	int r = 0;

	if (strcmp(basename(path), round->intake->replaces) == 0)
		return 0;
	source.reporter = (struct reporter){ .path = path };
	delivery_note_read(&note, &source, NULL);
	if (note.result == 0)
		r = round->take(round, &note, basename(path));
	pubscan_deliveries_free(note.rows);
	return r;
}

static int go_round(struct round *round)
{
	int r = deliveries_visit_folder(round->intake->folder, read_other_note, round);

	return r < 0 ? fail(round->intake, round->intake->folder, r) : 0;
}

static int learn_name(struct buffer *known, const char *name)
{
	TRY(words_learn(known, name));
	return 0;
}

static int learn_supplier(struct round *round, const struct delivery_note *note, const char *name)
{
	const struct delivery *row =
		deliveries_count(note->rows) ? deliveries_at(note->rows, 0) : NULL;

	(void)name;
	return row && !(row->flags & ROW_SUPPLIER_ASSUMED) ?
		       learn_name(&round->intake->known,
				  deliveries_text(note->rows, row->supplier)) :
		       0;
}

static int read_memory(struct intake *intake)
{
	struct reporter reporter = intake->source.reporter;
	char path[PATH_MAX], *text;
	int r;

	reporter.path = path;
	snprintf(path, sizeof(path), "%s/" ANSWERS_FILE, intake->folder);
	r = textfile_read(path, ANSWERS_SIZE_MAX, &text) ?: answers_parse(&intake->memory, text);
	if (r == -EPROTO)
		problem_report(&reporter, 0, "upgrade pubscan, or remove it to be asked again",
			       "this file is of a format that is not known");
	else if (r < 0 && r != -ENOENT)
		fail(intake, path, r);
	for (size_t i = 0; r == 0 && i < intake->memory.count; i++)
		r = learn_name(&intake->known, intake->memory.all[i].fields[ANSWER_SUPPLIER]);
	return r == -ENOENT ? 0 : r;
}

int intake_open(struct intake *intake, int fd)
{
	char bytes[16384];
	off_t offset = 0;

	intake->fd = -1;
	intake->fd = TRY(fd);
	intake->hash = KEY_HASH_START;
	for (ssize_t got; offset <= TABLE_FILE_MAX &&
			  (got = pread(intake->fd, bytes, sizeof(bytes), offset)) > 0;
	     offset += got)
		intake->hash = key_hash(intake->hash, bytes, got);
	/* The last bytes hardly reach the top ones, which name the note. */
	intake->hash = key_hash(intake->hash, &offset, sizeof(offset));
	TRY(go_round(&(struct round){ .intake = intake, .take = learn_supplier }));
	if (*intake->replaces && folder_check_note(intake->folder, intake->replaces) < 0) {
		problem_report(&intake->source.reporter, 0,
			       "'pubscan deliveries list' has their names",
			       "there is no note " QUOTED " to replace", intake->replaces);
		return -ENOENT;
	}
	return read_memory(intake);
}

void intake_close(struct intake *intake)
{
	closep(&intake->fd);
	free(intake->memory.text);
	free(intake->known.bytes);
	pubscan_deliveries_free(intake->note.rows);
}

/* The same file is the same note, unless it is given another day or supplier. */
static int compare_with_note(struct round *round, const struct delivery_note *note,
			     const char *name)
{
	struct intake *intake = round->intake;

	if (strcmp(name, intake->name) == 0 || note->digest == intake->note.digest ||
	    (plain_note_is_from(name, intake->hash) && !intake->interview.day &&
	     (*intake->questions[TOPIC_SUPPLIER].text ||
	      words_same(intake->summary.supplier, plain_note_summarise(note->rows).supplier)))) {
		intake->is_there = true;
		snprintf(intake->name, sizeof(intake->name), "%s", name);
	}
	repeats_compare(&round->repeats, note->rows, name);
	return 0;
}

int intake_examine(struct intake *intake, bool report_faults)
{
	struct round round = { .intake = intake, .take = compare_with_note };
	bool is_only_likely = TRY(interview_read(intake, report_faults));

	intake->is_there = false;
	intake->summary = plain_note_summarise(intake->note.rows);
	plain_note_name(&intake->summary, intake->hash, intake->name);

	round.repeats = (struct repeats){ .rows = intake->note.rows,
					  .suppliers = intake->source.suppliers };
	repeats_begin(&round.repeats);
	TRY(go_round(&round));
	intake->left_out =
		repeats_end(&round.repeats, strcmp(intake->given[TOPIC_REPEATS], "skip") == 0);
	intake->summary = plain_note_summarise(intake->note.rows);
	interview_weigh_others(intake, &round.repeats, is_only_likely);
	return 0;
}

int intake_save(struct intake *intake)
{
	int r = folder_save(intake->folder, intake->name,
			    *intake->replaces ? intake->replaces : NULL, plain_note_write,
			    intake->note.rows);

	if (r < 0)
		return fail(intake, intake->folder, r);
	answers_remember(&intake->memory, &intake->answer);
	r = folder_save(intake->folder, ANSWERS_FILE, NULL, answers_write, &intake->memory);
	if (r < 0)
		problem_report(&intake->source.reporter, 0, NULL,
			       "it was added, but its answers cannot be remembered: %s",
			       strerror(-r));
	return 0;
}
