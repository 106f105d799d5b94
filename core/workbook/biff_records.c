// SPDX-License-Identifier: MIT
#include "biff_records.h"

#include <errno.h>

#define CONTINUE 0x003c
#define HEADER_SIZE 4

enum string_flag {
	STRING_WIDE = 1,
	STRING_HAS_GUIDE = 4,
	STRING_HAS_RUNS = 8,
};

void biff_fail(struct biff *biff, int error)
{
	biff->error = biff->error ?: error;
}

unsigned int biff_next(struct biff *biff)
{
	const u8 *header;
	size_t size;

	if (biff->end > biff->len || biff->len - biff->end < HEADER_SIZE)
		biff_fail(biff, -EILSEQ);
	if (biff->error)
		return 0;
	header = biff->bytes + biff->end;
	size = header[2] | header[3] << 8;
	biff->at = biff->end + HEADER_SIZE;
	if (size > biff->len - biff->at)
		biff_fail(biff, -EILSEQ);
	biff->end = biff->at + (biff->error ? 0 : size);
	return header[0] | header[1] << 8;
}

/* Whether there is another byte. */
static bool go_on(struct biff *biff)
{
	while (!biff->error && biff->at == biff->end)
		if (biff_next(biff) != CONTINUE)
			biff_fail(biff, -EILSEQ);
	return !biff->error;
}

u64 biff_number(struct biff *biff, size_t size)
{
	u64 number = 0;

	for (size_t i = 0; i < size && go_on(biff); i++)
		number |= (u64)biff->bytes[biff->at++] << 8 * i;
	return number;
}

void biff_skip(struct biff *biff, u64 size)
{
	for (; size && go_on(biff); size--)
		biff->at++;
}

static void keep_bytes(struct biff *biff, u64 value, size_t size)
{
	biff_fail(biff, buffer_append(&biff->raw, (u8[]){ value & 0xff, value >> 8 }, size));
}

static void read_unicode(struct biff *biff, size_t len)
{
	/* Some programs end an empty string before its flags. */
	u64 flags = len || biff->at < biff->end ? biff_number(biff, 1) : 0;
	u64 runs = flags & STRING_HAS_RUNS ? biff_number(biff, 2) : 0;
	u64 guide = flags & STRING_HAS_GUIDE ? biff_number(biff, 4) : 0;

	for (; len && !biff->error; len--) {
		/* Each record says anew how wide its characters are. */
		while (biff->at == biff->end && !biff->error)
			flags = biff_number(biff, 1);
		keep_bytes(biff, biff_number(biff, flags & STRING_WIDE ? 2 : 1) ?: ' ', 2);
	}
	biff_skip(biff, 4 * runs + guide);
}

static void read_bytes(struct biff *biff, size_t len)
{
	for (; len && !biff->error; len--) {
		u64 byte = biff_number(biff, 1) ?: ' ';

		if (byte >= 0x80 && !biff->code_page)
			biff_fail(biff, -ENODATA);
		keep_bytes(biff, byte, biff->code_page ? 1 : 2);
	}
}

const char *biff_string(struct biff *biff, size_t size)
{
	iconv_t converter = biff->is_8 || !biff->code_page ? biff->utf16 : biff->code_page;

	biff->raw.len = biff->text.len = 0;
	(biff->is_8 ? read_unicode : read_bytes)(biff, biff_number(biff, size));
	if (encoding_convert(converter, biff->raw.bytes, biff->raw.len, &biff->text) < 0 ||
	    buffer_append_text(&biff->text, "") < 0)
		biff_fail(biff, -ENOMEM);
	return biff->error ? "" : biff->text.bytes;
}
