// SPDX-License-Identifier: MIT
#include "last_check.h"

#include <sys/param.h>

int64_t last_check_excess(const struct line_sums *lines, size_t count, int64_t taken_off)
{
	int64_t invoiced = 0, asked = 0, answerable = 0, unasked = 0;

	for (const struct line_sums *line = lines; line < lines + count; line++) {
		/* A note that was corrected because of a claim has given what that asked for. */
		int64_t corrected = line->invoiced_then + line->credited_then - line->invoiced;

		if (line->invoiced < 0)
			return 0;
		corrected = MAX(MIN(corrected, line->ever_claimed), 0);
		invoiced += line->invoiced + corrected;
		asked += line->returned + line->claimed;
		answerable += line->ever_claimed - corrected;
		unasked += line->credited_then;
	}
	/* And so has a credit note, unless it came first or is for more. */
	invoiced -= MAX(taken_off - answerable, MIN(unasked, taken_off));
	return MAX(asked - invoiced, 0);
}
