// SPDX-License-Identifier: MIT
/*
 * Each boot leaves its last reading of the clock, and later boots may not be behind that. But a
 * clock can be wrong forwards too. So a reading that is far ahead of those before it is only a
 * leap: a clock that comes back from it is right. The leap is believed once later boots have gone
 * on from it for a month, as after a long time in a cupboard.
 *
 * The file's first line is its format. The second is the last reading, and the third is what the
 * boots before that one have shown, each in the order of its structure.
 */
#include "clock_floor.h"

#include <string.h>

#include "state_file.h"
#include "textfile.h"

#define NAME "clock"
#define FORMAT "pubscan clock 2\n"
/* One line: a boot's id, the latest time seen by then, and the latest of the boots before it. */
#define FORMAT_1 "pubscan clock 1\n"

#define DAY_S 86400LL
/* 1 January 2026. */
#define WRITTEN 1767225600
/* A clock that ran fast may be set back a little. */
#define TOLERANCE_S 3600
/* Longer than a shop is shut for the season, and shorter than a mistyped year. */
#define LEAP_S (300 * DAY_S)
/* What counts as a leap from WRITTEN, on a machine that has no earlier boot to go by. */
#define FIRST_LEAP_S (3650 * DAY_S)
#define PROOF_S (30 * DAY_S)
/* Later than the kernel's clock can be, and small enough to add to. */
#define SECONDS_MAX (1LL << 40)

/* Each is 0 if there is none. */
struct past {
	long long believed;
	long long leap_first, leap_latest;
};

static bool is_leap(const struct past *past, long long time, long long uptime)
{
	return time > (past->believed ? past->believed + LEAP_S + uptime : WRITTEN + FIRST_LEAP_S);
}

static bool is_near_the_leap(const struct past *past, long long time, long long uptime)
{
	return past->leap_first && time >= past->leap_first - LEAP_S &&
	       time <= past->leap_latest + LEAP_S + uptime;
}

static void add_boot(struct past *past, long long time, long long uptime)
{
	bool goes_on = is_near_the_leap(past, time, uptime);

	if (time < WRITTEN || time <= past->believed)
		return;
	if (!is_leap(past, time, uptime) || (goes_on && time >= past->leap_first + PROOF_S))
		*past = (struct past){ .believed = time };
	else if (!goes_on)
		past->leap_first = past->leap_latest = time;
	else if (time > past->leap_latest)
		past->leap_latest = time;
}

static long long take_seconds(char **text)
{
	long long seconds = strtoll(*text, text, 10);

	return seconds > 0 && seconds < SECONDS_MAX ? seconds : 0;
}

/* What the boots before @boot have shown. A file that cannot be read shows nothing. */
static struct past read_past(const char *boot)
{
	CLEANUP(freep) char *text = NULL;
	char path[PATH_MAX], *last_boot, *at;
	long long time, uptime = 0;
	struct past past = { 0 };

	state_file_path(path, NAME);
	if (textfile_read(path, 256, &text) < 0 || strlen(text) < strlen(FORMAT))
		return past;
	last_boot = text + strlen(FORMAT);
	at = last_boot + strcspn(last_boot, " ");
	time = take_seconds(&at);
	if (strncmp(text, FORMAT, strlen(FORMAT)) == 0) {
		uptime = take_seconds(&at);
		past.believed = take_seconds(&at);
		past.leap_first = take_seconds(&at);
		past.leap_latest = take_seconds(&at);
	} else if (strncmp(text, FORMAT_1, strlen(FORMAT_1)) == 0) {
		add_boot(&past, take_seconds(&at), 0);
	} else {
		return past;
	}
	if (strncmp(last_boot, boot, SD_ID128_STRING_MAX - 1) != 0)
		add_boot(&past, time, uptime);
	return past;
}

time_t clock_floor_at(const struct clock_reading *now)
{
	struct past past = read_past(now->boot);
	long long floor = past.believed - TOLERANCE_S;

	/*
	 * Only a clock that is behind the leap already is held to it. The floor is asked for once,
	 * and a clock that starts in the leap may yet be put right.
	 */
	if (is_leap(&past, now->time, now->uptime) && is_near_the_leap(&past, now->time, 0) &&
	    now->time < past.leap_latest - TOLERANCE_S)
		floor = past.leap_latest - TOLERANCE_S;
	return floor > WRITTEN ? (time_t)floor : WRITTEN;
}

static void write_file(FILE *out, void *data)
{
	const struct clock_reading *now = data;
	struct past past = read_past(now->boot);

	fprintf(out, FORMAT "%s %lld %lld\n%lld %lld %lld\n", now->boot, now->time, now->uptime,
		past.believed, past.leap_first, past.leap_latest);
}

int clock_floor_save_at(const struct clock_reading *now)
{
	/* The command line reads it too. */
	return state_file_replace(NAME, 0644, write_file, (void *)now);
}

static struct clock_reading read_clock(void)
{
	struct clock_reading now = { .time = time(NULL),
				     .uptime = (long long)(clock_ns(CLOCK_BOOTTIME) / NS_PER_S) };
	sd_id128_t id = SD_ID128_NULL;

	sd_id128_get_boot(&id);
	sd_id128_to_string(id, now.boot);
	return now;
}

time_t clock_floor(void)
{
	struct clock_reading now = read_clock();

	return clock_floor_at(&now);
}

int clock_floor_save(void)
{
	struct clock_reading now = read_clock();

	return clock_floor_save_at(&now);
}

static const char *format_time(time_t time, char text[32])
{
	struct tm tm = { 0 };

	localtime_r(&time, &tm);
	strftime(text, 32, "%F %R", &tm);
	return text;
}

bool clock_floor_doubt(time_t floor, struct clock_doubt *doubt)
{
	time_t now = time(NULL);
	char path[PATH_MAX], says[32], saw[32];
	bool is_before_pubscan = now < WRITTEN;

	if (now >= floor)
		return false;
	snprintf(doubt->cause, sizeof(doubt->cause),
		 "the clock cannot be right: it says %s, but %s %s", format_time(now, says),
		 is_before_pubscan ? "pubscan was written after" : "an earlier boot saw",
		 format_time(is_before_pubscan ? WRITTEN : floor + TOLERANCE_S, saw));
	doubt->if_wrong =
		"Set it with 'timedatectl', and check its battery. Until then no dated copy is due.";
	*doubt->if_right = '\0';
	state_file_path(path, NAME);
	if (!is_before_pubscan)
		snprintf(doubt->if_right, sizeof(doubt->if_right),
			 "If it is right now, remove %s and run 'sudo systemctl reload pubscand'.",
			 path);
	return true;
}
