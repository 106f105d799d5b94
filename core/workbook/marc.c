// SPDX-License-Identifier: MIT
#include "marc.h"

#include <dlfcn.h>
#include <errno.h>
#include <yaz/marcdisp.h>

#include "core/common/text.h"

#define LEADER_LEN 24
#define RECORD_MAX 99999
#define FIELD_SIZE 1024
/* In the leader: the kind of record, and the character set. In field 008: the frequency. */
#define LEVEL_AT 7
#define CODING_AT 9
#define FREQUENCY_AT 18

#define FIND(name) (yaz.name = dlsym(library, "yaz_" #name))

/* Returns the record's length, or 0 at the end. Some exports put a line end between records. */
static int read_record(FILE *in, char record[RECORD_MAX])
{
	size_t len;
	int c;

	while ((c = getc(in)) != EOF && (c <= ' '))
		;
	if (c == EOF)
		return 0;
	ungetc(c, in);
	if (fread(record, 1, LEADER_LEN, in) != LEADER_LEN || text_digits(record, 5) != 5)
		return -EILSEQ;
	len = text_number(record, 5);
	return len > LEADER_LEN && fread(record + LEADER_LEN, 1, len - LEADER_LEN, in) ==
					   len - LEADER_LEN ?
		       (int)len :
		       -EILSEQ;
}

int marc_convert(int fd, FILE *out)
{
	static char record[RECORD_MAX + 1];
	void *library = dlopen("libyaz.so.5", RTLD_LAZY);
	struct {
		typeof(yaz_marc_create) *marc_create;
		typeof(yaz_marc_xml) *marc_xml;
		typeof(yaz_marc_iconv) *marc_iconv;
		typeof(yaz_marc_decode_buf) *marc_decode_buf;
		typeof(yaz_iconv_open) *iconv_open;
	} yaz;
	yaz_iconv_t from_marc8, from_utf8;
	yaz_marc_t marc;
	FILE *in;
	int len;

	if (!library || !FIND(marc_create) || !FIND(marc_xml) || !FIND(marc_iconv) ||
	    !FIND(marc_decode_buf) || !FIND(iconv_open))
		return -ELIBACC;
	in = fdopen(fd, "r");
	if (!in)
		return -ENOMEM;
	rewind(in);
	marc = yaz.marc_create();
	from_marc8 = yaz.iconv_open("UTF-8", "MARC-8");
	from_utf8 = yaz.iconv_open("UTF-8", "UTF-8");
	yaz.marc_xml(marc, YAZ_MARC_MARCXML);
	fputs("<collection>", out);
	while ((len = read_record(in, record)) > 0) {
		const char *xml;
		size_t size;

		yaz.marc_iconv(marc, record[CODING_AT] == 'a' ? from_utf8 : from_marc8);
		if (yaz.marc_decode_buf(marc, record, len, &xml, &size) <= 0)
			return -EILSEQ;
		fwrite(xml, 1, size, out);
	}
	fputs("</collection>", out);
	return len;
}

enum cell {
	ISSN,
	ISBN,
	TITLE,
	FREQUENCY,
	FREQUENCY_CODE,
	CELLS,
	LEADER = CELLS,
	FIXED,
	TEXTS
};

/* @between stands between two values for one cell. */
static const struct {
	const char *name, *tag, *subfields, *between;
} cells[CELLS] = {
	[ISSN] = { "issn", "022", "a", "|" },
	[ISBN] = { "isbn", "020", "a", "|" },
	[TITLE] = { "title", "245", "anp", " " },
	[FREQUENCY] = { "frequency", "310", "a", "; " },
	[FREQUENCY_CODE] = { "marc_frequency", "", "", "" },
};

/* @text is the one of @texts that is being read, or NULL. */
struct reader {
	struct sheet *sheet;
	char tag[4], texts[TEXTS][FIELD_SIZE], *text;
};

static int on_text(void *data, const char *text, size_t len)
{
	struct reader *reader = data;
	size_t used = reader->text ? strlen(reader->text) : 0;

	if (reader->text && used + len < FIELD_SIZE)
		text_copy(reader->text + used, text, len);
	return 0;
}

static int on_start(void *data, const char *name, const char **attributes)
{
	const char *code = xml_attribute(attributes, "code");
	struct reader *reader = data;

	if (*xml_attribute(attributes, "tag"))
		snprintf(reader->tag, sizeof(reader->tag), "%s", xml_attribute(attributes, "tag"));
	if (strcmp(name, "leader") == 0)
		reader->text = reader->texts[LEADER];
	else if (strcmp(name, "controlfield") == 0 && strcmp(reader->tag, "008") == 0)
		reader->text = reader->texts[FIXED];
	for (int i = 0; i < CELLS && *code && strcmp(name, "subfield") == 0; i++) {
		if (strcmp(reader->tag, cells[i].tag) != 0 || !strchr(cells[i].subfields, *code))
			continue;
		reader->text = reader->texts[i];
		if (*reader->text)
			on_text(reader, cells[i].between, strlen(cells[i].between));
	}
	return 0;
}

static int put_cell(struct sheet *sheet, const char *text)
{
	size_t len = strlen(text);

	/* A cataloguer's marks, which lead on to the next subfield. */
	while (len && strchr(" /:;=,.", text[len - 1]))
		len--;
	return sheet_add_text(sheet, text, len) ?: sheet_end_cell(sheet, 1);
}

static int on_end(void *data, const char *name)
{
	struct reader *reader = data;
	char level = reader->texts[LEADER][LEVEL_AT];
	int r = 0;

	reader->text = NULL;
	if (strcmp(name, "record") != 0 || !*reader->texts[LEADER])
		return 0;
	/* In a book's record that place means something else. */
	if (level == 's' || level == 'i')
		*reader->texts[FREQUENCY_CODE] = reader->texts[FIXED][FREQUENCY_AT];
	for (int i = 0; i < CELLS && r == 0; i++)
		r = put_cell(reader->sheet, reader->texts[i]);
	memset(reader->texts, 0, sizeof(reader->texts));
	return r ?: sheet_end_row(reader->sheet, 1);
}

int marc_read_xml(struct archive *archive, struct sheet *sheet)
{
	static const struct xml_handlers handlers = { on_start, on_end, on_text };
	int r = 0;

	for (int i = 0; i < CELLS && r == 0; i++)
		r = put_cell(sheet, cells[i].name);
	return r			       ?:
		       sheet_end_row(sheet, 1) ?:
		       archive_read_xml(archive, NULL, &handlers, &(struct reader){ .sheet = sheet }) ?:
		       sheet_end(sheet, "");
}
