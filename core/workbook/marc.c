// SPDX-License-Identifier: MIT
#include "marc.h"

#include "core/common/encoding.h"
#include "core/common/text.h"

#define FIELD_SIZE 1024
/* In the leader: the kind of record. */
#define LEVEL_AT 7

enum text {
	ISSN,
	ISBN,
	TITLE,
	FREQUENCY,
	/* It has a letter for the frequency, and after that one for the regularity. */
	CODED,
	TEXTS
};

/* @between stands between two values for one text. */
static const struct dialect {
	struct {
		const char *tag, *subfields, *between;
	} texts[TEXTS];
	size_t frequency_at;
	/* Its letters for MARC 21's FREQUENCIES, and for no pattern or a pattern with gaps. */
	const char *frequencies;
	char irregular, has_gaps;
} dialects[] = {
#define FREQUENCIES "dcwesmbqtfaghijk"
	{ { { "022", "a", "|" },
	    { "020", "a", "|" },
	    { "245", "anp", " " },
	    { "310", "a", "; " },
	    { "008", "", "" } },
	  18,
	  FREQUENCIES,
	  'x',
	  'n' },
	{ { { "011", "a", "|" },
	    { "010", "a", "|" },
	    { "200", "ahi", " " },
	    { "326", "a", "; " },
	    { "110", "a", "" } },
	  1,
	  "abcdefghijklmnop",
	  'y',
	  'b' },
};

/* Until its end, a record may be of either dialect. @text is the one being read, or NULL. */
struct reader {
	struct sheet *sheet;
	char tag[4], fault[16], leader[FIELD_SIZE], texts[ARRAY_SIZE(dialects)][TEXTS][FIELD_SIZE];
	char *text;
};

static int on_text(void *data, const char *text, size_t len)
{
	struct reader *reader = data;
	size_t used = reader->text ? strlen(reader->text) : 0;

	/* Control characters enclose the words that do not count in sorting. */
	for (const char *end = text + len; reader->text && text < end;) {
		const char *start = text;
		uint32_t c = text_next(&text, end);

		if ((c < 0x80 || c > 0x9f) && used + (text - start) < FIELD_SIZE)
			used = text_copy(reader->text + used, start, text - start) - reader->text;
	}
	return 0;
}

static void start_value(struct reader *reader, char code)
{
	for (size_t dialect = 0; dialect < ARRAY_SIZE(dialects); dialect++) {
		for (int i = 0; i < TEXTS; i++) {
			const typeof(*dialects->texts) *each = &dialects[dialect].texts[i];

			if (strcmp(reader->tag, each->tag) != 0 || !strchr(each->subfields, code))
				continue;
			reader->text = reader->texts[dialect][i];
			if (*reader->text)
				on_text(reader, each->between, strlen(each->between));
		}
	}
}

static int on_start(void *data, const char *name, const char **attributes)
{
	struct reader *reader = data;

	if (*xml_attribute(attributes, "tag"))
		snprintf(reader->tag, sizeof(reader->tag), "%s", xml_attribute(attributes, "tag"));
	if (strcmp(name, "record") == 0)
		snprintf(reader->fault, sizeof(reader->fault), "%s",
			 xml_attribute(attributes, "fault"));
	else if (strcmp(name, "leader") == 0)
		reader->text = reader->leader;
	else if (text_word_in(name, "controlfield subfield"))
		start_value(reader, *xml_attribute(attributes, "code"));
	return 0;
}

/* A cataloguer's marks lead on to the next subfield. */
static void trim_marks(char *text)
{
	for (size_t len = strlen(text); len && strchr(" /:;=,.", text[len - 1]);)
		text[--len] = '\0';
}

static int put_row(struct sheet *sheet, const char *const *cells)
{
	int r = 0;

	for (; *cells && r == 0; cells++)
		r = sheet_add_text(sheet, *cells, strlen(*cells)) ?: sheet_end_cell(sheet, 1);
	return r ?: sheet_end_row(sheet, 1);
}

/* Returns whether the record can be used all the same. */
static bool report_fault(const struct reader *reader, const char *name)
{
	struct sheet *sheet = reader->sheet;

	if (strcmp(reader->fault, "damaged") == 0) {
		sheet->bad_rows++;
		problem_report(sheet->reporter, sheet->row, "export it again",
			       "the record " QUOTED " is damaged or cut off", name);
		return false;
	}
	if (*reader->fault || strstr(name, TEXT_REPLACEMENT)) {
		sheet->bad_cells++;
		problem_report(sheet->reporter, sheet->row, "correct it, or " ENCODING_REMEDY,
			       "the record " QUOTED " has letters that cannot be read", name);
	}
	return true;
}

static int put_record(struct reader *reader, const struct dialect *dialect,
		      char (*texts)[FIELD_SIZE])
{
	/* In a book's record that place means something else. */
	bool is_serial = reader->leader[LEVEL_AT] == 's' || reader->leader[LEVEL_AT] == 'i';
	const char *coded = is_serial ? texts[CODED] + dialect->frequency_at : "\0";
	const char *known = *coded ? strchr(dialect->frequencies, *coded) : NULL;
	char letter[2] = "";
	bool is_irregular;

	for (int i = 0; i < CODED; i++)
		trim_marks(texts[i]);
	if (!report_fault(reader, *texts[TITLE] ? texts[TITLE] : texts[*texts[ISSN] ? ISSN : ISBN]))
		return sheet_end_row(reader->sheet, 1);
	if (known)
		*letter = FREQUENCIES[known - dialect->frequencies];
	/* "Monthly" covers 9 to 12 issues a year. A daily's add-on is a date, whatever its gaps. */
	is_irregular = (!known || !strchr("dci", *letter)) &&
		       (coded[1] == dialect->irregular ||
			(coded[1] == dialect->has_gaps && !*texts[FREQUENCY]));
	return put_row(reader->sheet,
		       (const char *[]){ texts[ISSN], texts[ISBN], texts[TITLE], texts[FREQUENCY],
					 letter, is_irregular ? "numbered" : "", NULL });
}

static int on_end(void *data, const char *name)
{
	struct reader *reader = data;
	size_t dialect =
		!*reader->texts[0][TITLE] && (*reader->texts[1][TITLE] || *reader->texts[1][ISSN]);
	int r;

	reader->text = NULL;
	if (strcmp(name, "record") != 0 || !*reader->leader)
		return 0;
	r = put_record(reader, &dialects[dialect], reader->texts[dialect]);
	*reader = (struct reader){ .sheet = reader->sheet };
	return r;
}

int marc_read_xml(struct archive *archive, struct sheet *sheet)
{
	static const struct xml_handlers handlers = { on_start, on_end, on_text };
	static const char *const header[] = { "issn",		"isbn",	       "title", "frequency",
					      "marc_frequency", "periodicity", NULL };
	int r = put_row(sheet, header);

	r = r ?: archive_read_xml(archive, NULL, &handlers, &(struct reader){ .sheet = sheet });
	return r ?: sheet_end(sheet, "");
}
