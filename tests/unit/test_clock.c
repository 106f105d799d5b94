// SPDX-License-Identifier: MIT
/* Which boots' clocks are trusted, over runs of boots whose true time is known. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include "host/common/clock_floor.h"
#include "host/common/state_file.h"

#include <cmocka.h>

#define HOUR 3600LL
#define DAY (24 * HOUR)
#define YEAR (365 * DAY)
/* 18 December 2026, and a day in 2099. */
#define START 1797552000LL
#define FAR (START + 73 * YEAR)

/* In memory, as each save waits for the disk twice. */
static char folder[] = "/dev/shm/pubscan-clock-XXXXXX", file[PATH_MAX];
static unsigned int boots;

/* A boot in which the daemon starts at @time and stops @length later. Whether it trusts the start.
 */
static bool boot(long long time, long long length)
{
	struct clock_reading now = { .time = time };
	time_t floor;

	snprintf(now.boot, sizeof(now.boot), "%032x", ++boots);
	floor = clock_floor_at(&now);
	assert_int_equal(clock_floor_save_at(&now), 0);
	/* A restart changes nothing. */
	assert_int_equal(clock_floor_at(&now), floor);
	now.time += length;
	now.uptime = length;
	assert_int_equal(clock_floor_save_at(&now), 0);
	return time >= floor;
}

static void write_file(const char *format, long long latest, long long before)
{
	CLEANUP(fclosep) FILE *out = fopen(file, "w");

	assert_non_null(out);
	fprintf(out, "%s\n%032x %lld %lld\n", format, ++boots, latest, before);
}

static long long between(long long least, long long most)
{
	return least + random() % (most - least + 1);
}

/*
 * The model knows the true time, and the last that a right clock showed. A right clock is trusted,
 * and one that is over an hour behind that last time is not. Of one that is ahead nothing is asked.
 */
static void run_boots(unsigned int seed)
{
	long long truth = START, shown = START;

	srandom(seed);
	unlink(file);
	boot(START, 0);
	for (int spell = 0; spell < 12; spell++) {
		long long ahead = random() % 2 ? between(366, 30000) * DAY : FAR - truth;
		long long fallen = random() % 4 ? shown - between(2, 9000) * HOUR : 10 * DAY;
		enum {
			NONE,
			AHEAD,
			FALLEN
		} fault = random() % 3;

		for (long long left = between(1, 3); fault != NONE && left; left--) {
			long long length = between(1, 48) * HOUR;

			if (fault == AHEAD)
				boot(truth + ahead, length);
			else if (boot(fallen, 0))
				fail_msg("seed %u, spell %d: a fallen clock is trusted", seed,
					 spell);
			truth += length + between(0, 5 * DAY);
		}
		for (long long left = between(fault != FALLEN, 3); left; left--) {
			long long length =
				random() % 8 ? between(1, 12) * HOUR : between(1, 500) * DAY;

			if (!boot(truth, length))
				fail_msg("seed %u, spell %d: a right clock is not", seed, spell);
			shown = truth + length;
			truth = shown + (random() % 8 ? between(0, DAY) : between(1, 60) * DAY);
		}
	}
}

static void test_seeded_runs_of_boots(void **state)
{
	(void)state;
	for (unsigned int seed = 1; seed <= 200; seed++)
		run_boots(seed);
}

static void test_one_boot_in_2099_is_forgotten_however_long(void **state)
{
	(void)state;
	boot(START, HOUR);
	boot(FAR, 90 * DAY);
	assert_false(boot(START - DAY, HOUR));
	assert_true(boot(START + 91 * DAY, HOUR));
	assert_false(boot(START + 90 * DAY, HOUR));
}

static void test_the_very_first_boot_may_be_in_2099(void **state)
{
	(void)state;
	boot(FAR, HOUR);
	assert_true(boot(START, HOUR));
	assert_false(boot(START - DAY, HOUR));
}

static void test_a_clock_that_starts_in_2099_again_may_be_put_right(void **state)
{
	(void)state;
	boot(START, HOUR);
	boot(FAR, HOUR);
	assert_true(clock_floor_at(&(struct clock_reading){ .boot = "new", .time = FAR + DAY }) <
		    START + DAY);
}

static void test_years_in_a_cupboard_come_to_be_believed(void **state)
{
	long long back = START + 3 * YEAR;

	(void)state;
	boot(START, HOUR);
	assert_true(boot(back, HOUR));
	assert_false(boot(back - DAY, HOUR));
	assert_false(boot(back - DAY, HOUR));
	assert_true(boot(back + 31 * DAY, HOUR));
	assert_false(boot(START + DAY, HOUR));
}

static void test_format_1_is_carried_over(void **state)
{
	static const struct {
		long long latest, before, now;
		bool trusted;
	} rows[] = {
		{ START, 0, START + DAY, true },       { START, 0, START - DAY, false },
		{ START, START, START - DAY, false },  { FAR, START, START + DAY, true },
		{ FAR, START, START - DAY, false },    { FAR, FAR, START, true },
		{ LLONG_MAX, LLONG_MIN, START, true },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		write_file("pubscan clock 1", rows[i].latest, rows[i].before);
		for (int again = 0; again < 2; again++)
			if (boot(rows[i].now, 0) != rows[i].trusted)
				fail_msg("row %zu", i);
	}
}

static void test_an_unknown_format_shows_nothing(void **state)
{
	(void)state;
	write_file("pubscan clock 9", START, START);
	assert_true(boot(START - DAY, HOUR));
}

static int remove_file(void **state)
{
	(void)state;
	unlink(file);
	return 0;
}

#define TEST(name) cmocka_unit_test_teardown(name, remove_file)

int main(void)
{
	static const struct CMUnitTest tests[] = {
		TEST(test_seeded_runs_of_boots),
		TEST(test_one_boot_in_2099_is_forgotten_however_long),
		TEST(test_the_very_first_boot_may_be_in_2099),
		TEST(test_a_clock_that_starts_in_2099_again_may_be_put_right),
		TEST(test_years_in_a_cupboard_come_to_be_believed),
		TEST(test_format_1_is_carried_over),
		TEST(test_an_unknown_format_shows_nothing),
	};
	int failed;

	if (!mkdtemp(folder) || setenv("STATE_DIRECTORY", folder, true) < 0)
		return EXIT_FAILURE;
	state_file_path(file, "clock");
	failed = cmocka_run_group_tests(tests, NULL, NULL);
	rmdir(folder);
	return failed;
}
