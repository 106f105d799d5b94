/* SPDX-License-Identifier: MIT */
/*
 * libpubscan: from the digits of a barcode to identifiers and issue dates.
 *
 * Errors. A function that can fail returns 0 or a negative errno. A bad barcode is no failure: it
 * gives an event of kind "invalid".
 *
 * Ownership. What a *_new() or *_load() function makes is the caller's, to be given to the matching
 * *_free(), which accepts NULL. On failure the output pointer is left alone. Arguments are copied
 * unless a function says that it borrows them, and are not NULL unless it says that they may be.
 *
 * Threads. The library has no global state, and reads no clock, locale or environment. Any number
 * of threads may share an object through const pointers; a function that takes a pointer without
 * const needs that object to itself. So: share lists, ranges and options, and give each thread an
 * event of its own.
 */
#ifndef PUBSCAN_H
#define PUBSCAN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Is told of each fault in a file, on the thread that loads it. @line is 0 for the file as a whole;
 * @remedy may be NULL. The strings last until it returns. @cause may quote the file, control
 * characters included, so escape it for a terminal.
 */
typedef void (*pubscan_problem_fn)(void *data, const char *file, unsigned long line,
				   const char *cause, const char *remedy);

/* A title list: what the barcode cannot say, such as the periodicity. Never changes once loaded. */
struct pubscan_titles;

/*
 * Reads the CSV, workbook or MARC file at @path. @encoding, such as "windows-1250", is for one
 * that is not Unicode, and may be NULL. @report, which may be NULL, gets @data and every fault.
 * Of a folder it reads each list in the order of their names, and a later one's filled cells win.
 *
 * A bad cell is reported and left out, and so is a row with no usable code. The list still loads.
 * Any file fails it all with -EFBIG (above 256 MiB, or 64 KiB a row, after unpacking), -EILSEQ (not
 * text in that encoding, or a damaged workbook), -EINVAL (no usable header, or no such encoding),
 * -ELIBACC (its library is missing), -ENOMEM, or the error from reading it.
 */
int pubscan_titles_load(struct pubscan_titles **titles, const char *path, const char *encoding,
			pubscan_problem_fn report, void *data);

/*
 * The same, with names for columns that are not recognised, as in "title:Bezeichnung, code:Nr.".
 * @columns may be NULL. -EINVAL also if it has another shape.
 */
int pubscan_titles_load_columns(struct pubscan_titles **titles, const char *path,
				const char *encoding, const char *columns,
				pubscan_problem_fn report, void *data);

/* How many titles there are, and how many bad rows were left out. 0 for NULL. */
size_t pubscan_titles_count(const struct pubscan_titles *titles);
size_t pubscan_titles_rejected(const struct pubscan_titles *titles);

/* How many ISSNs get no date, as they have no periodicity and no pattern. 0 for NULL. */
size_t pubscan_titles_undated(const struct pubscan_titles *titles);

/* 1 if @titles, which may be NULL, has a row for an event's `gtin`; else 0. */
int pubscan_titles_has(const struct pubscan_titles *titles, const char *gtin);

void pubscan_titles_free(struct pubscan_titles *titles);

/* What suppliers delivered: each issue's own price, period and recall. Never changes once loaded.
 */
struct pubscan_deliveries;

/*
 * Reads the table at @path, or every table in that folder, as pubscan_titles_load_columns() does.
 * In a folder, a file that cannot be used or that repeats another is reported and left out.
 */
int pubscan_deliveries_load(struct pubscan_deliveries **deliveries, const char *path,
			    const char *encoding, const char *columns, pubscan_problem_fn report,
			    void *data);

void pubscan_deliveries_free(struct pubscan_deliveries *deliveries);

/* Where an ISBN's hyphens go. Never changes once loaded. NULL stands for the built-in table. */
struct pubscan_ranges;

/*
 * Reads the International ISBN Agency's RangeMessage.xml. Any fault goes to @report, which may be
 * NULL, and fails the file: -EINVAL, -EFBIG, -ENOMEM, or the error from reading it.
 */
int pubscan_ranges_load(struct pubscan_ranges **ranges, const char *path, pubscan_problem_fn report,
			void *data);

/* The day that the ranges are from, as YYYY-MM-DD. The string belongs to @ranges. */
const char *pubscan_ranges_date(const struct pubscan_ranges *ranges);

void pubscan_ranges_free(struct pubscan_ranges *ranges);

/* Room for a hyphenated ISBN-13 and its NUL. */
#define PUBSCAN_ISBN_SIZE 18

/*
 * Checks the ISBN in the @len bytes at @text, in any form that pubscan_decode() takes, and writes
 * it to @isbn as a hyphenated ISBN-13. Uses no heap.
 *
 * -EINVAL: it is no ISBN, and @isbn is "". -ENOENT: it is a valid ISBN outside @ranges, and @isbn
 * holds its 13 digits.
 */
int pubscan_isbn_hyphenate(const struct pubscan_ranges *ranges, const char *text, size_t len,
			   char isbn[PUBSCAN_ISBN_SIZE]);

/* Everything besides the digits that decides what they mean. */
struct pubscan_options;

/* Makes options with nothing set. Decoding needs at least the scan date. -ENOMEM. */
int pubscan_options_new(struct pubscan_options **options);
void pubscan_options_free(struct pubscan_options *options);

/*
 * Sets an option from text; a NULL @value unsets it. A title's own profile, periodicity and
 * weekday win over these.
 *
 *	"on"		the scan date, for missing years: YYYY-MM-DD, D.M.YYYY and the like
 *	"profile"	whose rules the add-on follows, such as "gs1" or "cz"
 *	"periodicity"	such as "weekly"; makes every GTIN outside 978 and 979 a periodical
 *	"weekday"	of a daily: 1 (Monday) to 7, or its name
 *	"local_codes"	the site's own labels, such as "patron:21234#########, item:3#######"
 *
 * -ENOENT: no such option. -EINVAL: no such value, and the option stays as it was.
 */
int pubscan_options_set(struct pubscan_options *options, const char *name, const char *value);

/* What option @name accepts, as static text for an error message; NULL if there is none. */
const char *pubscan_options_expected(const char *name);

/* Sets "on" from numbers. -EINVAL: no such day in the years 1900 to 9899. */
int pubscan_options_set_date(struct pubscan_options *options, int year, int month, int day);

/* These borrow: the object must live while @options is used with it. NULL unsets. */
void pubscan_options_set_titles(struct pubscan_options *options,
				const struct pubscan_titles *titles);
void pubscan_options_set_deliveries(struct pubscan_options *options,
				    const struct pubscan_deliveries *deliveries);
void pubscan_options_set_ranges(struct pubscan_options *options,
				const struct pubscan_ranges *ranges);

enum pubscan_type {
	PUBSCAN_STRING,
	PUBSCAN_INTEGER,
	/* Values in order, with no names. */
	PUBSCAN_LIST,
	/* Values in order, each with a name. */
	PUBSCAN_RECORD,
};

/*
 * An event is a tree of values, whose root is a record of the fields. Every name and string in it
 * is UTF-8 with no NUL, surrogate or noncharacter, as D-Bus demands. Values and their strings
 * belong to the event, and stay where they are until it is cleared, decoded into or freed.
 */
struct pubscan_event;
struct pubscan_value;

/* Makes an empty event. Reuse it: once it has grown to fit, decoding needs no heap. -ENOMEM. */
int pubscan_event_new(struct pubscan_event **event);
void pubscan_event_free(struct pubscan_event *event);

/* Removes every field. */
void pubscan_event_clear(struct pubscan_event *event);

/* The record of the fields; never NULL. */
const struct pubscan_value *pubscan_event_root(const struct pubscan_event *event);

/* The field @name, or NULL if it is absent or no string. */
const char *pubscan_event_string(const struct pubscan_event *event, const char *name);

/*
 * Walking the tree. All but pubscan_value_type() take NULL, and give NULL or 0 for it, for a value
 * of another type, and where there is nothing to give. So look-ups can be chained.
 */
const struct pubscan_value *pubscan_value_first(const struct pubscan_value *parent);
const struct pubscan_value *pubscan_value_next(const struct pubscan_value *value);
const struct pubscan_value *pubscan_value_find(const struct pubscan_value *record,
					       const char *name);
const char *pubscan_value_name(const struct pubscan_value *value);
enum pubscan_type pubscan_value_type(const struct pubscan_value *value);
const char *pubscan_value_string(const struct pubscan_value *value);
int64_t pubscan_value_integer(const struct pubscan_value *value);

#define pubscan_value_foreach(child, parent)                                           \
	for (const struct pubscan_value *child = pubscan_value_first(parent); (child); \
	     (child) = pubscan_value_next(child))

/*
 * These append to the list or record that was opened last, or else to the root. @name is NULL in a
 * list, and only there. Name and text are copied, with U+FFFD for what an event cannot hold.
 * Keeping the names in a record distinct is up to the caller.
 *
 * -EINVAL: @name does not suit the place, @type is no list or record, or nothing is open to close.
 * -ENOMEM: also from every later addition, until the event is cleared.
 */
int pubscan_event_add_string(struct pubscan_event *event, const char *name, const char *text);
int pubscan_event_add_integer(struct pubscan_event *event, const char *name, int64_t number);
int pubscan_event_open(struct pubscan_event *event, const char *name, enum pubscan_type type);
int pubscan_event_close(struct pubscan_event *event);

/*
 * Adds @word to the field `warnings` unless it is there, whatever is open. -ENOMEM, or -EINVAL if
 * that field is no list.
 */
int pubscan_event_warn(struct pubscan_event *event, const char *word);

/*
 * Replaces @event with what the list holds. -ENOMEM.
 *
 *	sheet		of a workbook, the one that was read
 *	columns		for each column its `name`, and `taken_for` if it has a meaning
 *	absent_columns	the names that were given for columns, and that the file lacks
 *	bad_rows, bad_cells, titles
 *	named, priced	how many titles have a name, and a price
 *	dated, numbered, undated	how many periodicals get a date, a number, or neither
 *	hash		changes with the files' bytes
 *	files		for each its `file`, `hash`, and the fields from `sheet` to `titles`. Where
 *			there are several, the first three of those stand only here
 */
int pubscan_titles_describe(const struct pubscan_titles *titles, struct pubscan_event *event);

/*
 * The same for deliveries, where an issue counts once for each of its suppliers.
 *
 *	files		for each that is used, its `file` and the fields from `sheet` to `bad_cells`
 *	sums		for people: the first rows that add to another file's for the same day
 *	doubts		for people: the latest issues whose credit may be wrong, of `in_doubt`
 *	bad_files, bad_rows, bad_cells, issues, copies
 *	counted, recalled, with_deadline, priced, net_priced	how many issues have each of these
 */
int pubscan_deliveries_describe(const struct pubscan_deliveries *deliveries,
				struct pubscan_event *event);

/*
 * Replaces @event with the meaning of the @len bytes at @text: a code as people type it, such as
 * "ISBN 0-393-04002-X" or "9770862592005+51", or as a scanner does, with or without AIM ids. @text
 * needs no NUL, and must not lie in @event.
 *
 * -EINVAL: @options has no scan date. -ENOMEM. After either, @event is empty.
 */
int pubscan_decode(const struct pubscan_options *options, const char *text, size_t len,
		   struct pubscan_event *event);

/* The scanner said that the symbol was an EAN or UPC. */
#define PUBSCAN_SCAN_EAN 0x01
/* The scanner is set to turn an EAN into an ISBN-10, or into an ISSN. */
#define PUBSCAN_SCAN_CONVERTS_ISBN 0x02
#define PUBSCAN_SCAN_CONVERTS_ISSN 0x04

/**
 * struct pubscan_scan - a scan with its framing removed; absent strings are NULL or ""
 * @raw: the data, any bytes, with no AIM id
 * @raw_len: bytes at @raw
 * @symbology: the AIM id, such as "]E3"
 * @code: the EAN or UPC in the data, if already found and checked: 8, 12 or 13 digits
 * @addon: the 2 or 5 digits that go with @code
 * @flags: PUBSCAN_SCAN_*
 */
struct pubscan_scan {
	const void *raw;
	size_t raw_len;
	const char *symbology;
	const char *code;
	const char *addon;
	unsigned int flags;
};

/*
 * As pubscan_decode(), for what came from a scanner: `symbology` is included, and typed forms such
 * as a bare ISBN-10 are text. -EINVAL also if @scan's code or add-on has another shape than above.
 */
int pubscan_decode_scan(const struct pubscan_options *options, const struct pubscan_scan *scan,
			struct pubscan_event *event);

/*
 * The way back: finds the barcode of one issue of the periodical @code, a typed ISSN or GTIN.
 * @date is the issue's first day as YYYY-MM-DD, and @number its running number; either may be NULL
 * where the add-on does not hold it. No argument may lie in @event.
 *
 * Replaces @event with what that barcode means when scanned on @date, so the answer is in `gtin`
 * and `addon`. If there is no such barcode, `kind` is "invalid" and `error` says why.
 *
 * -EINVAL: @date is no day, or is NULL while @options has no scan date. -ENOMEM. After either,
 * @event is empty.
 */
int pubscan_encode(const struct pubscan_options *options, const char *code, const char *date,
		   const char *number, struct pubscan_event *event);

#ifdef __cplusplus
}
#endif

#endif
