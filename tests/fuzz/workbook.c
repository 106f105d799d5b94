// SPDX-License-Identifier: MIT
/* The input is a workbook's XML files, with 0xff between them: mutations would not get past a CRC.
 */
#include <endian.h>

#include "fuzz.h"

static const char *const names[] = { "xl/workbook.xml", "xl/_rels/workbook.xml.rels",
				     "xl/styles.xml", "xl/sharedStrings.xml",
				     "xl/worksheets/sheet1.xml" };

static u32 checksum(const u8 *bytes, size_t len)
{
	u32 crc = ~0U;

	for (size_t i = 0; i < 8 * len; i++) {
		crc ^= i % 8 ? 0 : bytes[i / 8];
		crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
	}
	return ~crc;
}

/* @widths has a digit for each of the little-endian @numbers. */
static void put_numbers(FILE *out, const char *widths, const u64 *numbers)
{
	for (; *widths; widths++)
		fwrite(&(u64){ htole64(*numbers++) }, 1, *widths - '0', out);
}

static void add_file(FILE *out, FILE *directory, const char *name, const u8 *bytes, size_t len)
{
	u32 crc = checksum(bytes, len);

	put_numbers(
		directory, "42284442844",
		(u64[]){ 0x02014b50, 20, 20, 0, crc, len, len, strlen(name), 0, 0, ftell(out) });
	fputs(name, directory);
	put_numbers(out, "42844422", (u64[]){ 0x04034b50, 20, 0, crc, len, len, strlen(name), 0 });
	fputs(name, out);
	fwrite(bytes, 1, len, out);
}

static void pack(FILE *out, const u8 *data, const u8 *end)
{
	CLEANUP(freep) char *entries = NULL;
	size_t len, count = 0;
	FILE *directory = open_memstream(&entries, &len);
	bool ods = !memchr(data, 0xff, end - data);
	long start;

	for (const u8 *stop; data <= end && count < ARRAY_SIZE(names); data = stop + 1, count++) {
		stop = memchr(data, 0xff, end - data) ?: end;
		add_file(out, directory, ods ? "content.xml" : names[count], data, stop - data);
	}
	fclose(directory);
	start = ftell(out);
	fwrite(entries, 1, len, out);
	put_numbers(out, "4422442", (u64[]){ 0x06054b50, 0, count, count, len, start, 0 });
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	CLEANUP(freep) char *zip = NULL;
	struct pubscan_titles *titles = NULL;
	size_t len, problems = 0;
	FILE *out = open_memstream(&zip, &len);
	int r;

	pack(out, data, data + size);
	fclose(out);
	r = pubscan_titles_load(&titles, as_file((u8 *)zip, len), NULL, check_problem, &problems);
	assert(r == 0 || problems);
	/* The seeds have this, and so show that the packing works. */
	assert(!getenv("FUZZ_EXPECT_TITLES") || pubscan_titles_count(titles));
	pubscan_titles_free(titles);
	return 0;
}
