// SPDX-License-Identifier: MIT
/* The records of XLS and of MARC, without the helper process. What comes of them must be XML. */
#include <fcntl.h>
#include <errno.h>
#include <expat.h>

#include "core/workbook/biff.h"
#include "core/workbook/iso2709.h"
#include "fuzz.h"

static int convert(const u8 *data, size_t size, FILE *out)
{
	struct given_encoding encoding = { size % 3 ? NULL : "1258", size % 2 };
	CLEANUP(closep) int fd = open(as_file(data, size), O_RDONLY | O_CLOEXEC);

	if (biff_recognise(data, size))
		return biff_convert(data, size, encoding.name, out);
	return iso2709_convert(fd, &encoding, out);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	CLEANUP(freep) char *xml = NULL;
	struct pubscan_titles *titles = NULL;
	size_t len, problems = 0;
	FILE *out = open_memstream(&xml, &len);
	XML_Parser parser = XML_ParserCreate(NULL);
	int r = convert(data, size, out);

	fclose(out);
	assert(r != -ELIBACC && (r < 0 || XML_Parse(parser, xml, (int)len, true) == XML_STATUS_OK));
	XML_ParserFree(parser);
	if (r == 0 && !biff_recognise(data, size))
		pubscan_titles_load(&titles, as_file((u8 *)xml, len), NULL, check_problem,
				    &problems);
	/* The seeds have this, and so show that they reach their text. */
	assert(!getenv("FUZZ_EXPECT_TITLES") || (r == 0 && strstr(xml, "0013-0613")));
	pubscan_titles_free(titles);
	return 0;
}
