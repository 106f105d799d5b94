// SPDX-License-Identifier: MIT
#include "section.h"

#include <errno.h>
#include <libgen.h>
#include <string.h>
#include <sys/stat.h>

#include "client/terminal/message.h"
#include "core/common/folder.h"
#include "host/common/escape.h"
#include "host/common/textfile.h"
#include "host/settings/file.h"
#include "host/settings/framing.h"
#include "host/settings/match.h"

/* It comes last, and so wins. */
#define LEARNED_DROP_IN "zz-learned.conf"

static void put_escaped(FILE *out, const char *name, const void *bytes, size_t len)
{
	char text[ESCAPED_SIZE(SETTING_MAX)];

	fprintf(out, "%s = %s\n", name, escape_encode(bytes, len, text, sizeof(text)));
}

/* Leaves out what is empty or 0. */
static void put_match(FILE *out, const char *usb, const char *serial_number, const char *port,
		      unsigned int transport)
{
	if (*usb)
		fprintf(out, "usb = %s\n", usb);
	if (*serial_number)
		put_escaped(out, "serial", serial_number, strlen(serial_number));
	if (*port)
		fprintf(out, "port = %s\n", port);
	if (transport)
		fprintf(out, "transport = %s\n", transport_name(transport));
}

static void put_device(FILE *out, struct draft *draft, const struct device *device)
{
	const struct scanner_settings *old = draft->old;
	/* Its USB id may be a real keyboard's too. */
	bool by_port = !*device->serial_number && !device->listed && *device->port;

	if (!old) {
		put_match(out, device->usb, device->serial_number, by_port ? device->port : "",
			  device->transport);
		draft->pinned = by_port && strcmp(device->bus, "usb") == 0;
	} else if (draft->is_drop_in) {
		/* It has to hold without the file that first named it, which a tool may replace. */
		put_match(out, old->usb, old->serial_number, old->port, old->transport);
	}
}

static void put_affix(FILE *out, const char *name, const struct pubscan_affix *now,
		      const struct pubscan_affix *before)
{
	if (now->len || before->len)
		put_escaped(out, name, now->bytes, now->len);
}

static void put_settings(FILE *out, unsigned int transport, const struct scanner_settings *now,
			 const struct scanner_settings *before)
{
	if (before->ignore)
		fputs("ignore = no\n", out);
	if (transport == PUBSCAN_TRANSPORT_KEYBOARD)
		fprintf(out, "layout = %s\n", now->layout);
	if (transport == PUBSCAN_TRANSPORT_SERIAL)
		fprintf(out, "speed = %u\n", now->line.speed);
	if (transport != PUBSCAN_TRANSPORT_HIDPOS)
		fprintf(out, "terminated = %s\n", now->terminated ? "yes" : "no");
	put_affix(out, "prefix", &now->prefix, &before->prefix);
	put_affix(out, "suffix", &now->suffix, &before->suffix);
	/* A vendor that was named knows more than "any". */
	if (!now->code_id != !before->code_id)
		fprintf(out, "code_id = %s\n", now->code_id ? "any" : "none");
	if (now->code_id_after != before->code_id_after)
		fprintf(out, "code_id_position = %s\n", now->code_id_after ? "after" : "before");
	if (now->addon_wait_ms != before->addon_wait_ms)
		fprintf(out, "addon_wait_ms = %u\n", now->addon_wait_ms);
}

static bool choose_name(struct draft *draft, const struct settings *settings, const char *name)
{
	if (!draft->old && name && settings_find(settings, name)) {
		message_error("[scanner %s] is another device's; choose another --name", name);
		return false;
	}
	snprintf(draft->name, sizeof(draft->name), "%s",
		 draft->old ? draft->old->name :
		 name	    ?:
			      "");
	for (unsigned int n = 1;
	     !draft->old && (!*draft->name || settings_find(settings, draft->name)); n++)
		snprintf(draft->name, sizeof(draft->name), "scanner%u", n);
	return true;
}

/* Where there are drop-ins, the settings' own file may be a tool's. */
static void choose_file(struct draft *draft, const char *config)
{
	char folder[PATH_MAX];

	draft->is_drop_in = access(settings_drop_ins(config, folder), F_OK) == 0;
	if (draft->is_drop_in)
		folder_path(folder, LEARNED_DROP_IN, draft->path);
	else
		snprintf(draft->path, sizeof(draft->path), "%s", config ?: SETTINGS_PATH);
}

bool section_draft(struct draft *draft, const char *config, const struct settings *settings,
		   const char *name, const struct device *device,
		   const struct scanner_settings *learned)
{
	size_t size;
	FILE *out;

	*draft = (struct draft){ .old = match_section(device, settings) };
	choose_file(draft, config);
	if (!choose_name(draft, settings, name))
		return false;
	out = open_memstream(&draft->lines, &size);
	if (!out) {
		message_error("out of memory");
		return false;
	}
	put_device(out, draft, device);
	put_settings(out, device->transport, learned, draft->old ?: &settings->defaults);
	return fclose(out) == 0;
}

static bool is_header_of(const char *line, const char *name)
{
	char word[8], found[SCANNER_NAME_MAX + 1];

	return sscanf(line, " [ %7s %32[^] \t]", word, found) == 2 &&
	       strcasecmp(word, "scanner") == 0 && strcmp(found, name) == 0;
}

static bool is_replaced(const char *line, const char *lines)
{
	size_t len = strcspn(line, " \t=:\r\n");

	for (; len && *lines; lines = strchr(lines, '\n') + 1)
		if (strncasecmp(line, lines, len) == 0 && lines[len] == ' ')
			return true;
	return false;
}

static void put_merged(FILE *out, const char *text, const struct draft *draft)
{
	bool inside = false, is_there = false;

	while (*text) {
		const char *start = text + strspn(text, " \t");
		size_t len = strcspn(text, "\r\n");

		if (*start == '[')
			inside = draft->old && is_header_of(start, draft->name);
		is_there |= inside;
		if (!inside || !is_replaced(start, draft->lines))
			fprintf(out, "%.*s\n", (int)len, text);
		if (inside && *start == '[')
			fputs(draft->lines, out);
		text += len;
		text += (*text != '\0') + (text[0] == '\r' && text[1] == '\n');
	}
	if (!is_there)
		fprintf(out, "\n[scanner %s]\n%s", draft->name, draft->lines);
}

static int write_new(const struct draft *draft, const char *path, char *new_path)
{
	struct stat old = { .st_mode = 0644, .st_uid = -1, .st_gid = -1 };
	CLEANUP(settings_freep) struct settings *check = NULL;
	CLEANUP(fclosep) FILE *out = NULL;
	CLEANUP(freep) char *text = NULL;
	int fd;

	if (stat(path, &old) == 0)
		TRY(textfile_read(path, SETTINGS_SIZE_MAX, &text));
	fd = mkstemp(new_path);
	out = fd < 0 ? NULL : fdopen(fd, "w");
	if (!out)
		return -errno;
	put_merged(out, text ?: "", draft);
	if (fflush(out) != 0 || fchmod(fd, old.st_mode & 0777) < 0 || fsync(fd) < 0 ||
	    (geteuid() == 0 && fchown(fd, old.st_uid, old.st_gid) < 0))
		return -errno;
	/* The daemon would refuse all the settings for a fault in this file. */
	return settings_load(&check, new_path, message_problem, NULL);
}

bool section_write(const struct draft *draft)
{
	const char *path = draft->path;
	CLEANUP(freep) char *real = realpath(path, NULL), *folder = strdup(path);
	char new_path[PATH_MAX + sizeof(".XXXXXX")];
	int r;

	if (folder)
		mkdir(dirname(folder), 0755);
	snprintf(new_path, sizeof(new_path), "%s.XXXXXX", real ?: path);
	r = write_new(draft, real ?: path, new_path);
	if (r >= 0 && rename(new_path, real ?: path) < 0)
		r = -errno;
	if (r < 0) {
		unlink(new_path);
		message_error("cannot write %s: %s", path, strerror(-r));
	}
	return r >= 0;
}
