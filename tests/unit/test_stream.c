// SPDX-License-Identifier: MIT
/* Properties of the assembler. The single cases are the fixtures in tests/scanners. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include "host/device/port.h"

#include <cmocka.h>

#define MS PUBSCAN_NS_PER_MS
#define LOG_SIZE 4096

struct bench {
	struct pubscan_stream stream;
	char log[LOG_SIZE];
};

static void collect(void *data, struct pubscan_record *record, const u8 *raw)
{
	char *log = data;

	snprintf(log + strlen(log), LOG_SIZE - strlen(log), "%s+%s%.*s ", record->code,
		 record->addon, *record->code ? 0 : record->raw_len, raw);
}

static void start(struct bench *bench)
{
	static const struct pubscan_framing framing = { .idle_ms = 250, .addon_wait_ms = 80 };

	memset(bench, 0, sizeof(*bench));
	pubscan_stream_init(&bench->stream, &framing, PUBSCAN_TRANSPORT_SERIAL, collect,
			    bench->log);
}

static unsigned int below(unsigned int *seed, unsigned int limit)
{
	return rand_r(seed) % limit;
}

static void make_scan(unsigned int *seed, char *sent, char *expected)
{
	static const char *const joints[] = { "", " ", "+", "\r", "\r\n", "]E2", "\r]E2" };
	static const char *const ends[] = { "\r", "\n", "\r\n", "\t", "\004" };
	char code[14], addon[6] = "";

	snprintf(code, sizeof(code), "977%09u", below(seed, 1000000000));
	code[12] = pubscan_symbol_check_digit((u8 *)code, 12);
	code[13] = '\0';
	if (below(seed, 3))
		snprintf(addon, below(seed, 2) ? 3 : 6, "%05u", below(seed, 100000));
	sprintf(sent + strlen(sent), "%s%s%s%s%s", below(seed, 2) ? "]E0" : "", code,
		*addon ? joints[below(seed, ARRAY_SIZE(joints))] : "", addon,
		ends[below(seed, ARRAY_SIZE(ends))]);
	sprintf(expected + strlen(expected), "%s+%s ", code, addon);
}

/* However a batch is cut into reads, and whether or not the timer runs, its scans are the same. */
static void cutting_changes_nothing(void **state)
{
	static struct bench bench;

	(void)state;
	for (unsigned int round = 0; round < 2000; round++) {
		char sent[LOG_SIZE] = "", expected[LOG_SIZE] = "";
		unsigned int seed = round;
		u64 now = 0;

		start(&bench);
		for (int i = 0; i < 10; i++)
			make_scan(&seed, sent, expected);
		for (size_t at = 0, len; sent[at]; at += len) {
			len = strnlen(sent + at, 1 + below(&seed, 30));
			pubscan_stream_bytes(&bench.stream, (u8 *)sent + at, len, now);
			now += below(&seed, 41) * MS;
			if (below(&seed, 2))
				pubscan_stream_advance(&bench.stream, now);
		}
		pubscan_stream_advance(&bench.stream, now + 81 * MS);
		assert_string_equal(bench.log, expected);
		assert_int_equal(pubscan_stream_deadline(&bench.stream), 0);
	}
}

static void line_error_marks_span_reads(void **state)
{
	static const u8 bytes[] = "a\377\377b\rc\377\000\rd\re\r";
	static struct bench bench;

	(void)state;
	for (size_t cut = 0; cut < sizeof(bytes); cut++) {
		unsigned int mark = 0;

		start(&bench);
		port_feed(&mark, &bench.stream, bytes, cut, 0);
		port_feed(&mark, &bench.stream, bytes + cut, sizeof(bytes) - 1 - cut, 0);
		assert_string_equal(bench.log, "+a\377b +e ");
		assert_int_equal(bench.stream.counters.line_errors, 1);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(cutting_changes_nothing),
		cmocka_unit_test(line_error_marks_span_reads),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
