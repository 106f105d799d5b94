/* SPDX-License-Identifier: MIT */
/* The records of an Excel 5 to 2003 stream, and the numbers and strings in them. */
#ifndef CORE_WORKBOOK_BIFF_RECORDS_H
#define CORE_WORKBOOK_BIFF_RECORDS_H

#include "core/common/encoding.h"
#include "core/stream/base.h"

/**
 * struct biff - a stream that is being read
 * @is_8: it is BIFF8, whose strings are Unicode. BIFF5's are in the @code_page, which may be NULL
 * @at: the next byte of the record, which goes to @end
 * @error: the first, after which nothing more is read
 * @text: the last string that was read, as UTF-8 with a NUL
 */
struct biff {
	const u8 *bytes;
	size_t len;
	bool is_8;
	iconv_t code_page, utf16;
	size_t at, end;
	int error;
	struct buffer text, raw;
};

/* Goes on to the record at @biff->end, and returns its type. The stream may not end there. */
unsigned int biff_next(struct biff *biff);

void biff_fail(struct biff *biff, int error);

/* Of so many bytes. Like all that follows, it goes on into CONTINUE records. */
u64 biff_number(struct biff *biff, size_t size);
void biff_skip(struct biff *biff, u64 size);

/* One whose length takes @size bytes. -ENODATA: it is not ASCII, and there is no code page. */
const char *biff_string(struct biff *biff, size_t size);

#endif
