// SPDX-License-Identifier: MIT
/* What the public header promises beyond what the commands show. */
#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include "host/settings/lists.h"

#include <cmocka.h>

/* From the sanitizers' allocator_interface.h, which gcc does not ship. */
int __sanitizer_install_malloc_and_free_hooks(void (*on_malloc)(const volatile void *, size_t),
					      void (*on_free)(const volatile void *))
	__attribute__((weak));

static volatile size_t allocations;

static void count_allocation(const volatile void *pointer, size_t size)
{
	(void)pointer, (void)size;
	allocations++;
}

static void ignore_free(const volatile void *pointer)
{
	(void)pointer;
}

static int hyphenate(const char *text, char isbn[PUBSCAN_ISBN_SIZE])
{
	return pubscan_isbn_hyphenate(NULL, text, strlen(text), isbn);
}

static void hyphenating_tells_its_three_outcomes_apart(void **state)
{
	char isbn[PUBSCAN_ISBN_SIZE];

	(void)state;
	assert_int_equal(hyphenate("ISBN 0-393-04002-x", isbn), 0);
	assert_string_equal(isbn, "978-0-393-04002-9");
	assert_int_equal(hyphenate("9786610326266", isbn), -ENOENT);
	assert_string_equal(isbn, "9786610326266");
	assert_int_equal(hyphenate("9780306406158", isbn), -EINVAL);
	assert_int_equal(hyphenate("9790260000438", isbn), -EINVAL);
	assert_string_equal(isbn, "");
}

static void hyphenating_and_decoding_again_use_no_heap(void **state)
{
	CLEANUP(pubscan_options_freep) struct pubscan_options *options = NULL;
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	char isbn[PUBSCAN_ISBN_SIZE];
	size_t before;

	(void)state;
	assert_non_null(__sanitizer_install_malloc_and_free_hooks);
	__sanitizer_install_malloc_and_free_hooks(count_allocation, ignore_free);
	assert_int_equal(pubscan_options_new(&options), 0);
	assert_int_equal(pubscan_event_new(&event), 0);
	assert_int_equal(pubscan_decode(options, "977086259200512", 15, event), -EINVAL);
	assert_int_equal(pubscan_options_set_date(options, 2026, 12, 18), 0);
	assert_int_equal(pubscan_decode(options, "977086259200512", 15, event), 0);
	before = allocations;
	assert_true(before > 0);
	pubscan_decode(options, "977086259200512", 15, event);
	hyphenate("9780306406157", isbn);
	hyphenate("0-306-40615-2", isbn);
	assert_int_equal(allocations, before);
}

static void an_event_refuses_what_does_not_fit_its_shape(void **state)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	(void)state;
	assert_int_equal(pubscan_event_new(&event), 0);
	assert_int_equal(pubscan_event_close(event), -EINVAL);
	assert_int_equal(pubscan_event_add_string(event, NULL, "no name"), -EINVAL);
	assert_int_equal(pubscan_event_add_string(event, "text", "a\xff"), 0);
	assert_string_equal(pubscan_event_string(event, "text"), "a\xef\xbf\xbd");
	assert_int_equal(pubscan_event_open(event, "list", PUBSCAN_LIST), 0);
	assert_int_equal(pubscan_event_add_integer(event, "name", 1), -EINVAL);
	assert_null(pubscan_event_string(event, "list"));
	assert_null(pubscan_value_find(pubscan_value_first(NULL), "chained"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(hyphenating_tells_its_three_outcomes_apart),
		cmocka_unit_test(hyphenating_and_decoding_again_use_no_heap),
		cmocka_unit_test(an_event_refuses_what_does_not_fit_its_shape),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
