// SPDX-License-Identifier: MIT
#include "iso2709.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>
#include <yaz/yaz-iconv.h>

#include "core/common/encoding.h"
#include "core/common/text.h"
#include "core/common/words.h"

#define LEADER_LEN 24
#define ENTRY_MAP_AT 20
#define ENTRY_LEN 12
#define RECORD_MAX 99999
#define RECORD_END 0x1d
#define FIELD_END "\x1e"
#define SUBFIELD "\x1f"
#define ESCAPE 0x1b
/* In the leader of MARC 21, and in UNIMARC's field 100 with its indicators and subfield code. */
#define CODING_AT 9
#define CHARACTER_SETS_AT 30
#define WANTED_TAGS "008 010 011 020 022 110 200 245 310 326"

enum coding {
	CODING_MARC8,
	CODING_ISO5426,
	CODING_UTF8,
	CODING_GIVEN,
	CODING_UNKNOWN,
};

/**
 * struct reader - of one file
 * @given: from the encoding that the user has named, or NULL
 * @is_code_page: its records with no mark are in that, and not in MARC-8
 * @record: with a NUL after its @len bytes
 */
struct reader {
	FILE *in, *out;
	struct {
		typeof(yaz_iconv_open) *iconv_open;
		typeof(yaz_iconv) *iconv;
		typeof(yaz_iconv_close) *iconv_close;
	} yaz;
	iconv_t given;
	bool is_code_page;
	char record[RECORD_MAX + 1];
	size_t len;
	enum coding coding;
	struct buffer text;
};

#define FIND(name) (reader->yaz.name = dlsym(library, "yaz_" #name))

/* A record that is cut off has no end mark. The next then starts where a leader has the rest. */
static void leave_next_record(struct reader *reader)
{
	for (size_t at = 0; at + LEADER_LEN < reader->len; at++) {
		const char *leader = reader->record + at;
		size_t rest = reader->len - at + 1;

		if (text_digits(leader, 5) != 5 || text_number(leader, 5) != rest ||
		    (at && !text_starts(leader + ENTRY_MAP_AT, "45")))
			continue;
		if (at && fseek(reader->in, -(long)rest, SEEK_CUR) == 0)
			reader->len = at;
		return;
	}
}

/* By its end mark, since a wrong length would cost all that follow. */
static bool read_record(struct reader *reader)
{
	int c;

	reader->len = 0;
	while ((c = getc_unlocked(reader->in)) != EOF && (c != RECORD_END || !reader->len))
		if ((reader->len || (c > ' ' && c < 0x80)) && reader->len < RECORD_MAX)
			reader->record[reader->len++] = (char)(c ?: ' ');
	if (c == RECORD_END && reader->len < RECORD_MAX)
		leave_next_record(reader);
	reader->record[reader->len] = '\0';
	return reader->len;
}

/* Whether @text has more letters of UTF-8 than bytes that are none. Counts those in *@bad. */
static bool is_mostly_utf8(const char *text, size_t len, size_t *bad)
{
	size_t good = 0;

	*bad = 0;
	for (const char *end = text + len; text < end;) {
		uint32_t c = text_next(&text, end);

		*bad += c == TEXT_MALFORMED;
		good += c >= 0x80 && c != TEXT_MALFORMED;
	}
	return good > *bad;
}

/* There an accent stands before its letter, and many bytes have no meaning. */
static bool may_be_marc8(const char *text)
{
	size_t accents = 0;

	for (const u8 *at = (const u8 *)text; *at; at++) {
		if (*at == 0xfc || *at == 0xfd || *at == 0xff || (*at > 0xc8 && *at < 0xe0) ||
		    (*at >= 0x80 && *at <= 0xa0 && !strchr("\x88\x89\x8d\x8e", *at)))
			return false;
		if (accents > 2 || (accents && *at < 'A'))
			return false;
		accents = *at >= 0xe0 ? accents + 1 : 0;
	}
	return true;
}

/* There too an accent stands before its letter. Its capitals are a code page's small letters. */
static bool may_be_iso5426(const char *text)
{
	size_t run = 0;

	for (const u8 *at = (const u8 *)text, *before = at; *at; before = at++) {
		run = *at >= 0xc0 ? run + 1 : 0;
		if (run > 3 || (*before >= 0xc0 && *before < 0xe0 && *at < 'A') ||
		    (*at >= 0xe0 && *at < 0xf0 && *before >= 'a' && *before <= 'z' &&
		     before > (const u8 *)text && before[-1] != *SUBFIELD))
			return false;
	}
	return true;
}

/* One bad record does not make a file one of a code page. */
static bool is_code_page(struct reader *reader)
{
	size_t likely = 0, unlikely = 0, bad;

	while (read_record(reader)) {
		if (strchr(reader->record, ESCAPE))
			likely++;
		else if (!is_mostly_utf8(reader->record, reader->len, &bad) && bad)
			++*(may_be_marc8(reader->record) ? &likely : &unlikely);
	}
	rewind(reader->in);
	return 3 * unlikely > likely;
}

/* Of the directory's next entry. NULL if it leads to no whole field. */
static const char *find_field(const struct reader *reader, const char *entry, const char *base)
{
	size_t room = reader->record + reader->len - base, len, start;

	if (base - entry <= ENTRY_LEN || text_digits(entry + 3, 9) != 9)
		return NULL;
	len = text_number(entry + 3, 4);
	start = text_number(entry + 7, 5);
	return len && start + len <= room && base[start + len - 1] == *FIELD_END &&
			       base[(ptrdiff_t)start - 1] == *FIELD_END ?
		       base + start :
		       NULL;
}

#define FOR_EACH_ENTRY(entry, reader, base)                                         \
	for (const char *entry = (reader)->record + LEADER_LEN; entry + 1 < (base); \
	     entry += ENTRY_LEN)

static bool names_iso5426(const char *field)
{
	return field && strcspn(field, FIELD_END) >= CHARACTER_SETS_AT + 4 &&
	       text_starts(field + CHARACTER_SETS_AT, "0103");
}

/* By its bytes, since exports often have the wrong mark. Returns its fault. */
static const char *examine_record(struct reader *reader, const char *base)
{
	bool is_damaged = !base, is_unimarc = false, has_5426 = false, has_245 = false;
	size_t bad;
	bool is_utf8 = is_mostly_utf8(reader->record, reader->len, &bad);
	bool says_utf8 = reader->len > CODING_AT && reader->record[CODING_AT] == 'a';

	FOR_EACH_ENTRY(entry, reader, base ?: reader->record) {
		is_damaged |= !find_field(reader, entry, base);
		is_unimarc |= text_starts(entry, "200");
		has_245 |= text_starts(entry, "245");
		has_5426 |=
			text_starts(entry, "100") && names_iso5426(find_field(reader, entry, base));
	}
	is_unimarc &= !has_245;
	if (!is_utf8 && !says_utf8 && strchr(reader->record, ESCAPE))
		reader->coding = CODING_MARC8;
	else if (is_utf8 || !bad || (says_utf8 && !reader->given))
		reader->coding = CODING_UTF8;
	else if (is_unimarc && has_5426 && !reader->given && may_be_iso5426(reader->record))
		reader->coding = CODING_ISO5426;
	else if (reader->is_code_page || is_unimarc || says_utf8)
		reader->coding = reader->given ? CODING_GIVEN : CODING_UNKNOWN;
	else
		reader->coding = may_be_marc8(reader->record) ? CODING_MARC8 : CODING_UNKNOWN;
	if (is_damaged)
		return "damaged";
	if (reader->coding == CODING_UNKNOWN || (reader->coding == CODING_UTF8 && bad))
		return "letters";
	return "";
}

static int convert_with_yaz(struct reader *reader, const char *bytes, size_t len)
{
	yaz_iconv_t converter = reader->yaz.iconv_open(
		"UTF-8", reader->coding == CODING_MARC8 ? "MARC-8" : "ISO5426");
	char text[8192], *end = text;
	size_t room = sizeof(text) - sizeof(TEXT_REPLACEMENT);

	if (!converter)
		return -ELIBACC;
	if (reader->yaz.iconv(converter, (char **)&bytes, &len, &end, &room) == (size_t)-1)
		end = stpcpy(end, TEXT_REPLACEMENT);
	else
		reader->yaz.iconv(converter, NULL, NULL, &end, &room);
	reader->yaz.iconv_close(converter);
	return end > text ? buffer_append(&reader->text, text, end - text) : 0;
}

/* Some systems take their UTF-8 for Latin-1, and encode it again. */
static int take_utf8(struct reader *reader, const char *bytes, size_t len)
{
	char once[1024];
	size_t count = 0, bad;

	for (const char *at = bytes; at < bytes + len && count < sizeof(once);) {
		uint32_t c = text_next(&at, bytes + len);

		once[count] = (char)c;
		count = c > 0xff ? sizeof(once) : count + 1;
	}
	if (count < sizeof(once) && is_mostly_utf8(once, count, &bad) && !bad)
		return buffer_append(&reader->text, once, count);
	return len ? buffer_append(&reader->text, bytes, len) : 0;
}

static int put_value(struct reader *reader, const char *bytes, size_t len)
{
	size_t bad;
	int r = 0;

	reader->text.len = 0;
	if (reader->coding <= CODING_ISO5426)
		r = convert_with_yaz(reader, bytes, len);
	else if (reader->coding == CODING_GIVEN)
		r = encoding_convert(reader->given, bytes, len, &reader->text);
	else if (is_mostly_utf8(bytes, len, &bad) || !bad || reader->coding == CODING_UTF8)
		r = take_utf8(reader, bytes, len);
	if (r >= 0)
		r = buffer_append_text(&reader->text, "");
	if (r == 0)
		helper_put_text(reader->out, reader->text.bytes);
	return r;
}

static int put_field(struct reader *reader, const char *tag, const char *field)
{
	bool is_control = text_starts(tag, "00");
	int r = 0;

	fprintf(reader->out, "<%s tag='%s'>", is_control ? "controlfield" : "datafield", tag);
	if (is_control)
		r = put_value(reader, field, strcspn(field, FIELD_END));
	while (r == 0 && !is_control &&
	       *(field += strcspn(field, FIELD_END SUBFIELD)) == *SUBFIELD) {
		char code = *++field;

		if (code < 'a' || code > 'z')
			continue;
		fprintf(reader->out, "<subfield code='%c'>", code);
		r = put_value(reader, field + 1, strcspn(field + 1, FIELD_END SUBFIELD));
		fputs("</subfield>", reader->out);
	}
	fprintf(reader->out, "</%s>", is_control ? "controlfield" : "datafield");
	return r;
}

static int put_record(struct reader *reader)
{
	const char *base =
		reader->len > LEADER_LEN ? strstr(reader->record + LEADER_LEN, FIELD_END) : NULL;
	char text[LEADER_LEN + 1];
	int r = 0;

	base = base ? base + 1 : NULL;
	fprintf(reader->out, "<record fault='%s'><leader>", examine_record(reader, base));
	text_copy(text, reader->record, strnlen(reader->record, LEADER_LEN));
	helper_put_text(reader->out, text);
	fputs("</leader>", reader->out);
	FOR_EACH_ENTRY(entry, reader, base ?: reader->record) {
		const char *field = find_field(reader, entry, base);

		if (!field || r < 0 || text_digits(entry, 3) != 3)
			continue;
		text_copy(text, entry, 3);
		if (strstr(WANTED_TAGS, text))
			r = put_field(reader, text, field);
	}
	fputs("</record>\n", reader->out);
	return r;
}

static int convert_file(struct reader *reader, const struct given_encoding *encoding)
{
	void *library = dlopen("libyaz.so.5", RTLD_LAZY);
	bool is_own = !encoding->name || words_same(encoding->name, "MARC-8");
	int r = is_own ? 0 : encoding_open(encoding->name, &reader->given);

	if (!library || !FIND(iconv_open) || !FIND(iconv) || !FIND(iconv_close))
		return -ELIBACC;
	rewind(reader->in);
	reader->is_code_page = (encoding->is_sure && !is_own) || is_code_page(reader);
	fputs("<collection>", reader->out);
	while (r == 0 && read_record(reader))
		r = put_record(reader);
	fputs("</collection>", reader->out);
	return r ?: ferror(reader->in) ? -EIO : 0;
}

int iso2709_convert(int fd, const struct given_encoding *encoding, FILE *out)
{
	struct reader *reader = calloc(1, sizeof(*reader));
	int r;

	if (!reader)
		return -ENOMEM;
	reader->in = fdopen(dup(fd), "r");
	reader->out = out;
	r = reader->in ? convert_file(reader, encoding) : -ENOMEM;
	if (reader->in)
		fclose(reader->in);
	if (reader->given)
		iconv_close(reader->given);
	free(reader->text.bytes);
	free(reader);
	return r;
}
