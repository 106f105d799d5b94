// SPDX-License-Identifier: MIT
#include "client/library/cursor.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	CLEANUP(freep) char *text = strndup((const char *)data, size);
	struct cursor_file file = { .fd = -1 };
	char place[BUS_CURSOR_SIZE];
	struct cursor again;

	if (cursor_file_parse(&file, text) < 0)
		return 0;
	assert(bus_is_purpose(file.purpose) && strstr(text, file.purpose));
	cursor_format(&file.saved, place);
	if (*file.saved.backlog_id)
		assert(cursor_parse(place, &again) && again.seq == file.saved.seq);
	return 0;
}
