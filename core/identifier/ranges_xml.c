// SPDX-License-Identifier: MIT
/* Reads RangeMessage.xml. */
#include <errno.h>
#include <expat.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/common/problem.h"
#include "core/common/text.h"
#include "ranges.h"

#define FILE_MAX (16 << 20)
#define REMEDY "download RangeMessage.xml from the International ISBN Agency again"

struct loader {
	struct reporter reporter;
	XML_Parser parser;
	int error;

	char date[CALENDAR_TEXT_SIZE];
	struct range *ranges;
	size_t n_ranges;
	struct range_group *groups;
	size_t n_groups;

	char text[256];
	size_t text_len;
	bool in_group;
	/* The digits of the open <Group>'s prefix, and the open <Rule>'s range; "" until read. */
	char prefix[sizeof("97812345")];
	char range[sizeof("0000000-9999999")];
};

static void stop_with_error(struct loader *loader, int error, const char *cause)
{
	if (error == -EINVAL)
		problem_report(&loader->reporter, XML_GetCurrentLineNumber(loader->parser), REMEDY,
			       QUOTED " %s", loader->text, cause);
	else
		problem_errno(&loader->reporter, error);
	loader->error = error;
	XML_StopParser(loader->parser, XML_FALSE);
}

/* Makes room for item number @count, doubling at each power of two. */
static void *grow_array(struct loader *loader, void *items, size_t count, size_t size)
{
	void *grown = count & (count - 1) ? items : reallocarray(items, 2 * count + 1, size);

	if (!grown)
		stop_with_error(loader, -ENOMEM, NULL);
	return grown ?: items;
}

/* The key of the group's ISBN that goes on with up to @len of @digits, and then with @fill. */
static uint32_t key_in_group(const struct loader *loader, const char *digits, size_t len, char fill)
{
	char isbn[sizeof(loader->prefix) + sizeof(loader->range)];

	memset(isbn, fill, sizeof(isbn));
	memcpy(mempcpy(isbn, loader->prefix, strlen(loader->prefix)), digits, len);
	return ranges_key(isbn);
}

/* As in "Fri, 24 Jul 2026 07:11:45 BST". strptime() would read the month by the locale. */
static void take_date(struct loader *loader, const char *text)
{
	static const char months[] = "JanFebMarAprMayJunJulAugSepOctNovDec";
	char *month;
	int day = (int)strtol(text + strcspn(text, "0123456789"), &month, 10), found = 0;

	month += strspn(month, " ");
	for (size_t i = 0; i < 12 && !found; i++)
		if (strncmp(month, months + 3 * i, 3) == 0)
			found = calendar_checked_day((int)strtol(month + 3, NULL, 10), (int)i + 1,
						     day);
	if (found)
		calendar_format(found, loader->date);
	else
		stop_with_error(loader, -EINVAL, "is no date");
}

static void take_prefix(struct loader *loader, const char *text)
{
	size_t len = strlen(text);

	if ((!text_starts(text, "978-") && !text_starts(text, "979-")) || len < 5 || len > 9 ||
	    text_digits(text + 4, len - 4) != len - 4)
		stop_with_error(loader, -EINVAL, "is no registration group");
	else
		text_copy(mempcpy(loader->prefix, text, 3), text + 4, len - 4);
}

static void take_agency(struct loader *loader, const char *text)
{
	struct range_group group = { .keys = { key_in_group(loader, "", 0, '0'),
					       key_in_group(loader, "", 0, '9') } };

	loader->groups = grow_array(loader, loader->groups, loader->n_groups, sizeof(group));
	if (loader->error)
		return;
	group.name = strdup(text);
	loader->groups[loader->n_groups++] = group;
	if (!group.name)
		stop_with_error(loader, -ENOMEM, NULL);
}

static void take_range(struct loader *loader, const char *text)
{
	if (strlen(text) != 15 || text_digits(text, 7) != 7 || text[7] != '-' ||
	    text_digits(text + 8, 7) != 7 || memcmp(text, text + 8, 7) > 0)
		stop_with_error(loader, -EINVAL, "is no range");
	else
		text_copy(loader->range, text, 15);
}

static void take_length(struct loader *loader, const char *text)
{
	struct range range = { .group_len = strlen(loader->prefix) - 3 };
	int len;

	/* The publication needs at least one of the nine digits. */
	if (!*loader->range || !text_integer(text, 0, 8 - range.group_len, &len)) {
		stop_with_error(loader, -EINVAL, "is no length for a range of this group");
		return;
	}
	range.keys.first = key_in_group(loader, loader->range, 7, '0');
	range.keys.last = key_in_group(loader, loader->range + 8, 7, '9');
	range.registrant_len = len;
	*loader->range = '\0';
	if (!len)
		return;
	loader->ranges = grow_array(loader, loader->ranges, loader->n_ranges, sizeof(range));
	if (!loader->error)
		loader->ranges[loader->n_ranges++] = range;
}

static void on_start(void *data, const char *name, const char **attributes)
{
	struct loader *loader = data;

	(void)attributes;
	loader->text_len = 0;
	if (strcmp(name, "Group") == 0)
		loader->in_group = true;
}

static void on_text(void *data, const char *text, int len)
{
	struct loader *loader = data;

	for (int i = 0; i < len && loader->text_len < sizeof(loader->text) - 1; i++)
		if (loader->text_len || (u8)text[i] > ' ')
			loader->text[loader->text_len++] = text[i];
}

static void on_end(void *data, const char *name)
{
	struct loader *loader = data;

	while (loader->text_len && (u8)loader->text[loader->text_len - 1] <= ' ')
		loader->text_len--;
	loader->text[loader->text_len] = '\0';
	if (loader->error)
		return;
	if (strcmp(name, "MessageDate") == 0) {
		take_date(loader, loader->text);
	} else if (strcmp(name, "Group") == 0) {
		loader->in_group = false;
		*loader->prefix = '\0';
	} else if (loader->in_group && strcmp(name, "Prefix") == 0) {
		take_prefix(loader, loader->text);
	} else if (loader->in_group && !*loader->prefix) {
		stop_with_error(loader, -EINVAL, "stands before its group's prefix");
	} else if (loader->in_group && strcmp(name, "Agency") == 0) {
		take_agency(loader, loader->text);
	} else if (loader->in_group && strcmp(name, "Range") == 0) {
		take_range(loader, loader->text);
	} else if (loader->in_group && strcmp(name, "Length") == 0) {
		take_length(loader, loader->text);
	}
}

static int parse_file(struct loader *loader, FILE *file)
{
	char bytes[8192];

	XML_SetUserData(loader->parser, loader);
	XML_SetElementHandler(loader->parser, on_start, on_end);
	XML_SetCharacterDataHandler(loader->parser, on_text);
	for (size_t total = 0; !feof(file);) {
		size_t len = fread(bytes, 1, sizeof(bytes), file);

		total += len;
		if (ferror(file) || total > FILE_MAX)
			return problem_errno(&loader->reporter, ferror(file) ? -errno : -EFBIG);
		if (XML_Parse(loader->parser, bytes, (int)len, feof(file)) == XML_STATUS_OK)
			continue;
		if (!loader->error)
			problem_report(&loader->reporter, XML_GetCurrentLineNumber(loader->parser),
				       REMEDY, "this is not whole XML: %s",
				       XML_ErrorString(XML_GetErrorCode(loader->parser)));
		return loader->error ?: -EINVAL;
	}
	return 0;
}

static int compare_spans(const void *a, const void *b)
{
	const struct key_span *one = a, *other = b;

	return (one->first > other->first) - (one->first < other->first);
}

/* False if two spans overlap. */
static bool sort_spans(void *items, size_t count, size_t size)
{
	qsort(items, count, size, compare_spans);
	for (const char *at = items; --count; at += size)
		if (((const struct key_span *)at)->last >=
		    ((const struct key_span *)(at + size))->first)
			return false;
	return true;
}

static int check_whole(struct loader *loader)
{
	const char *cause = NULL;

	if (!*loader->date || !loader->n_ranges || !loader->n_groups)
		cause = "this is no ISBN range message: it lacks the date or the groups";
	else if (!sort_spans(loader->ranges, loader->n_ranges, sizeof(*loader->ranges)) ||
		 !sort_spans(loader->groups, loader->n_groups, sizeof(*loader->groups)))
		cause = "two groups or ranges overlap";
	if (cause)
		problem_report(&loader->reporter, 0, REMEDY, "%s", cause);
	return cause ? -EINVAL : 0;
}

int pubscan_ranges_load(struct pubscan_ranges **ranges, const char *path, pubscan_problem_fn report,
			void *data)
{
	struct loader loader = { .reporter = { path, report, data, NULL } };
	struct pubscan_ranges *made;
	FILE *file = fopen(path, "re");
	int r;

	if (!file)
		return problem_errno(&loader.reporter, -errno);
	made = calloc(1, sizeof(*made));
	loader.parser = XML_ParserCreate(NULL);
	if (made && loader.parser) {
		r = parse_file(&loader, file) ?: check_whole(&loader);
		*made = (struct pubscan_ranges){ "", loader.ranges, loader.n_ranges, loader.groups,
						 loader.n_groups };
		memcpy(made->date, loader.date, sizeof(made->date));
	} else {
		r = problem_errno(&loader.reporter, -ENOMEM);
	}
	XML_ParserFree(loader.parser);
	fclose(file);
	if (r < 0)
		pubscan_ranges_free(made);
	else
		*ranges = made;
	return r;
}

void pubscan_ranges_free(struct pubscan_ranges *ranges)
{
	if (!ranges)
		return;
	for (size_t i = 0; i < ranges->n_groups; i++)
		free((void *)ranges->groups[i].name);
	free((void *)ranges->groups);
	free((void *)ranges->ranges);
	free(ranges);
}
