/* SPDX-License-Identifier: MIT */
/*
 * libpubscan: from the digits of a barcode to identifiers and issue dates.
 *
 * Functions that can fail return 0 or a negative errno. The library has no global state.
 */
#ifndef PUBSCAN_H
#define PUBSCAN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Is told of each fault in a file. @line is 0 for the file as a whole; @remedy may be NULL. */
typedef void (*pubscan_problem_fn)(void *data, const char *file, unsigned long line,
				   const char *cause, const char *remedy);

struct pubscan_titles;
int pubscan_titles_load(struct pubscan_titles **titles, const char *path, const char *encoding,
			pubscan_problem_fn report, void *data);
size_t pubscan_titles_count(const struct pubscan_titles *titles);
void pubscan_titles_free(struct pubscan_titles *titles);

struct pubscan_ranges;
int pubscan_ranges_load(struct pubscan_ranges **ranges, const char *path, pubscan_problem_fn report,
			void *data);
/* YYYY-MM-DD; NULL stands for the built-in table. */
const char *pubscan_ranges_date(const struct pubscan_ranges *ranges);
void pubscan_ranges_free(struct pubscan_ranges *ranges);

struct pubscan_options;
int pubscan_options_new(struct pubscan_options **options);
void pubscan_options_free(struct pubscan_options *options);
/* Sets "on", "profile", "periodicity" or "weekday"; NULL unsets. -ENOENT: name; -EINVAL: value. */
int pubscan_options_set(struct pubscan_options *options, const char *name, const char *value);
/* What option @name accepts, for an error message; NULL if there is no such option. */
const char *pubscan_options_expected(const char *name);
int pubscan_options_set_date(struct pubscan_options *options, int year, int month, int day);
void pubscan_options_set_titles(struct pubscan_options *options,
				const struct pubscan_titles *titles);
void pubscan_options_set_ranges(struct pubscan_options *options,
				const struct pubscan_ranges *ranges);

enum pubscan_type {
	PUBSCAN_STRING,
	PUBSCAN_INTEGER,
	PUBSCAN_LIST,
	PUBSCAN_RECORD,
};

/* An event is a tree of named values. Strings are UTF-8 that D-Bus accepts. */
struct pubscan_event;
struct pubscan_value;
int pubscan_event_new(struct pubscan_event **event);
void pubscan_event_free(struct pubscan_event *event);
void pubscan_event_clear(struct pubscan_event *event);
const struct pubscan_value *pubscan_event_root(const struct pubscan_event *event);
const char *pubscan_event_string(const struct pubscan_event *event, const char *name);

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

/* These append, copying name and text. @name is NULL inside a list. */
int pubscan_event_add_string(struct pubscan_event *event, const char *name, const char *text);
int pubscan_event_add_integer(struct pubscan_event *event, const char *name, int64_t number);
int pubscan_event_open(struct pubscan_event *event, const char *name, enum pubscan_type type);
int pubscan_event_close(struct pubscan_event *event);
/* Adds a word to `warnings`, at any time. */
int pubscan_event_warn(struct pubscan_event *event, const char *word);

/* Replaces @event with the meaning of typed text. */
int pubscan_decode(const struct pubscan_options *options, const char *text, size_t len,
		   struct pubscan_event *event);

/* The scanner said that the symbol was an EAN or UPC. */
#define PUBSCAN_SCAN_EAN 0x01
/* The scanner is set to turn an EAN into an ISBN-10, or into an ISSN. */
#define PUBSCAN_SCAN_CONVERTS_ISBN 0x02
#define PUBSCAN_SCAN_CONVERTS_ISSN 0x04

/* A scan as the assembler gives it. Absent strings are NULL or "". */
struct pubscan_scan {
	const void *raw;
	size_t raw_len;
	const char *symbology;
	const char *code;
	const char *addon;
	unsigned int flags;
};

/* Replaces @event with the meaning of a scan, `symbology` included. */
int pubscan_decode_scan(const struct pubscan_options *options, const struct pubscan_scan *scan,
			struct pubscan_event *event);

#ifdef __cplusplus
}
#endif

#endif
