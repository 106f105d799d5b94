// SPDX-License-Identifier: MIT
/* Validates and hyphenates the ISBNs on standard input: prints them, and then how many a second. */
#include <pubscan.h>

#include "host/common/util.h"

#define CODES_MAX 100000
#define LINE 14

int main(void)
{
	static char codes[CODES_MAX][LINE], isbns[CODES_MAX][PUBSCAN_ISBN_SIZE];
	size_t count = fread(codes, LINE, CODES_MAX, stdin), done = 0;
	u64 start = clock_ns(CLOCK_MONOTONIC), ns;

	do {
		for (size_t i = 0; i < count; i++)
			done += pubscan_isbn_hyphenate(NULL, codes[i], LINE - 1, isbns[i]) == 0;
		ns = clock_ns(CLOCK_MONOTONIC) - start;
	} while (ns < NS_PER_S);
	for (size_t i = 0; i < count; i++)
		puts(isbns[i]);
	printf("%f\n", (double)done * NS_PER_S / (double)ns);
	return 0;
}
