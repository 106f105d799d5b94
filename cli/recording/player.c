// SPDX-License-Identifier: MIT
#include "player.h"

#include <ctype.h>
#include <linux/input-event-codes.h>
#include <string.h>

#include "host/common/textfile.h"
#include "host/device/device.h"
#include "format.h"
#include "hidkeys.h"

#define DEVICES_MAX 16
/* Later than any time in a recording, with room for the assembler to add to it. */
#define END_NS (1ULL << 62)
#define NO_MEMORY "out of memory"

struct recorded {
	/* From an R: line; without one, the events are evemu's. */
	bool is_hid;
	bool has_keys, has_pos;
	struct hidkeys hidkeys;
	struct pubscan_hidpos pos;
	struct pubscan_keys keys;
	/* A device with both keys and a scanned-data report needs a stream for each. */
	struct pubscan_stream streams[2];
};

struct player {
	struct playback *playback;
	bool timed_serial, played;
	struct recorded *devices[DEVICES_MAX], *device;
};

static const char *choose_device(struct player *player, unsigned long index)
{
	const struct playback *playback = player->playback;
	struct recorded *device;

	if (index >= DEVICES_MAX)
		return "a recording has at most 16 devices";
	device = player->devices[index];
	if (!device) {
		device = calloc(1, sizeof(*device));
		if (!device)
			return NO_MEMORY;
		pubscan_stream_init(&device->streams[0], playback->framing,
				    player->timed_serial || playback->serial ?
					    PUBSCAN_TRANSPORT_SERIAL :
					    PUBSCAN_TRANSPORT_KEYBOARD,
				    playback->sink, playback->data);
		pubscan_stream_init(&device->streams[1], playback->framing,
				    PUBSCAN_TRANSPORT_HIDPOS, playback->sink, playback->data);
	}
	player->device = player->devices[index] = device;
	return NULL;
}

/* All devices share the clock, so that scans come out in the order in which they ended. */
static void advance_clock(struct player *player, u64 now)
{
	for (size_t i = 0; i < DEVICES_MAX; i++)
		for (size_t j = 0; player->devices[i] && j < 2; j++)
			pubscan_stream_advance(&player->devices[i]->streams[j], now);
}

static void unplug_device(struct recorded *device)
{
	pubscan_stream_cut(&device->streams[0]);
	pubscan_stream_cut(&device->streams[1]);
	device->keys = (struct pubscan_keys){ 0 };
	memset(device->hidkeys.down, 0, sizeof(device->hidkeys.down));
}

/* Each take_*() cuts a word off *@text, and is false if it is not of its kind. */
static bool take_number(char **text, int base, unsigned long max, unsigned long *number)
{
	*text += strspn(*text, " \t");
	if (!isxdigit((u8) * *text))
		return false;
	*number = strtoul(*text, text, base);
	return *number <= max && strchr(" \t", **text);
}

static bool take_time(char **text, u64 *ns)
{
	u64 unit = NS_PER_S;

	*text += strspn(*text, " \t");
	if (!isdigit((u8) * *text))
		return false;
	*ns = strtoull(*text, text, 10);
	if (*ns >= END_NS / NS_PER_S - 100)
		return false;
	*ns *= NS_PER_S;
	if (**text == '.')
		for (++*text; isdigit((u8) * *text); ++*text)
			*ns += (**text - '0') * (unit /= 10);
	return strchr(" \t", **text);
}

/* The rest of the line. */
static bool take_bytes(char *text, u8 *bytes, size_t size, size_t *len)
{
	unsigned long byte;

	for (*len = 0; *text; bytes[(*len)++] = byte)
		if (*len == size || !take_number(&text, 16, 0xff, &byte))
			return false;
	return true;
}

static const char *take_counted_bytes(char *text, u8 *bytes, size_t size, size_t *len)
{
	unsigned long count;

	if (take_number(&text, 10, size, &count) && take_bytes(text, bytes, size, len) &&
	    *len == count)
		return NULL;
	return "expected a length, and that many bytes in hexadecimal";
}

static const char *play_descriptor(struct recorded *device, char *text)
{
	u8 bytes[DESCRIPTOR_MAX];
	size_t len;
	const char *fault = take_counted_bytes(text, bytes, sizeof(bytes), &len);

	if (fault)
		return fault;
	device->is_hid = true;
	device->has_keys = hidkeys_parse(&device->hidkeys, bytes, len);
	device->has_pos = pubscan_hidpos_parse(&device->pos, device->pos.vendor, bytes, len);
	return NULL;
}

static const char *play_report(struct player *player, char *text, u64 now)
{
	struct recorded *device = player->device;
	u8 report[1 + PUBSCAN_REPORT_MAX];
	size_t len;
	const char *fault = take_counted_bytes(text, report, sizeof(report), &len);

	if (fault)
		return fault;
	if (device->has_keys)
		hidkeys_report(&device->hidkeys, &device->keys, &device->streams[0], report, len,
			       now);
	if (device->has_pos)
		pubscan_hidpos_report(&device->pos, &device->streams[1], report, len, now);
	player->played |= device->has_keys || device->has_pos;
	return NULL;
}

static const char *play_input_event(struct player *player, char *text, u64 now)
{
	unsigned long type, code;
	char *end;
	long value;

	if (!take_number(&text, 16, 0xffff, &type) || !take_number(&text, 16, 0xffff, &code) ||
	    !*text)
		return "an event needs a type, a code and a value";
	value = strtol(text, &end, 10);
	if (*end)
		return "this is no input event; a HID report needs the descriptor's R: line first";
	/* The time before an overrun was no pause: its keys are lost. */
	if (type != EV_SYN || code != SYN_DROPPED)
		advance_clock(player, now);
	pubscan_keys_event(&player->device->keys, &player->device->streams[0], type, code,
			   (int)value, now);
	player->played = true;
	return NULL;
}

static const char *play_timed(struct player *player, char kind, char *text)
{
	u8 bytes[PUBSCAN_REPORT_MAX];
	size_t len;
	u64 now;

	if (!take_time(&text, &now))
		return "expected a time in seconds";
	if (kind == 'E' && !player->device->is_hid)
		return play_input_event(player, text, now);
	advance_clock(player, now);
	if (kind == 'E')
		return play_report(player, text, now);
	if (!take_bytes(text, bytes, sizeof(bytes), &len))
		return "expected bytes in hexadecimal";
	if (kind == 'X')
		pubscan_stream_error(&player->device->streams[0], now);
	else
		pubscan_stream_bytes(&player->device->streams[0], bytes, len, now);
	player->played = true;
	return NULL;
}

static bool take_prefix(char **text, const char *start)
{
	bool found = strncmp(*text, start, strlen(start)) == 0;

	*text += found ? strlen(start) : 0;
	return found;
}

static const char *play_line(struct player *player, char *line)
{
	unsigned long number;
	char kind = *line;
	u64 now;

	if (take_prefix(&line, RECORDING_SERIAL))
		return strcmp(line, RECORDING_SERIAL_VERSION) ? "this needs a newer pubscan" : NULL;
	if (take_prefix(&line, RECORDING_UNPLUGGED)) {
		if (take_time(&line, &now))
			advance_clock(player, now);
		unplug_device(player->device);
		return NULL;
	}
	if (!kind || kind == '#')
		return NULL;
	if (!isupper((u8)kind) || line[1] != ':')
		return "this is no line of a recording; for a port's raw bytes use --serial";
	line[strcspn(line, "#")] = '\0';
	line = textfile_trim(line + 2);
	/* In evemu's files an S: line is a switch's state. */
	if (player->timed_serial ? kind == 'S' || kind == 'X' : kind == 'E')
		return play_timed(player, kind, line);
	if (kind == 'R')
		return play_descriptor(player->device, line);
	if (kind == 'D')
		return take_number(&line, 10, ~0UL, &number) ? choose_device(player, number) :
							       "expected a device's number";
	if (kind == 'I' && take_number(&line, 16, 0xffff, &number) &&
	    take_number(&line, 16, 0xffff, &number))
		player->device->pos.vendor = number;
	return NULL;
}

static const char *play_text(struct player *player, char *text)
{
	struct playback *playback = player->playback;
	char *line;

	for (playback->line = 1; (line = textfile_line(&text)); playback->line++) {
		const char *fault = play_line(player, line);

		if (fault)
			return fault;
	}
	playback->line = 0;
	return player->played ? NULL : "nothing is recorded here from a keyboard or a scanner";
}

static void finish_playback(struct player *player, bool whole)
{
	struct pubscan_counters *sum = &player->playback->counters;

	if (whole)
		advance_clock(player, END_NS);
	for (size_t i = 0; i < DEVICES_MAX; i++) {
		struct recorded *device = player->devices[i];

		if (device)
			unplug_device(device);
		for (size_t j = 0; device && j < 2; j++) {
			sum->scans += device->streams[j].counters.scans;
			sum->oversize += device->streams[j].counters.oversize;
			sum->fragments += device->streams[j].counters.fragments;
			sum->line_errors += device->streams[j].counters.line_errors;
		}
		free(device);
	}
}

const char *player_play(struct playback *playback, const char *bytes, size_t len)
{
	struct player player = { .playback = playback };
	CLEANUP(freep) char *text = NULL;
	int r = textfile_decode(bytes, len, &text);
	const char *fault;

	player.timed_serial = r >= 0 && strncmp(text + strspn(text, " \t\r\n"), RECORDING_SERIAL,
						strlen(RECORDING_SERIAL)) == 0;
	if (r < 0 && !playback->serial)
		return "this is not a text file; for a port's raw bytes use --serial";
	fault = choose_device(&player, 0);
	if (fault)
		return fault;
	if (playback->serial && !player.timed_serial)
		pubscan_stream_bytes(&player.device->streams[0], (const u8 *)bytes, len, 0);
	else
		fault = play_text(&player, text);
	finish_playback(&player, !fault);
	return fault;
}
