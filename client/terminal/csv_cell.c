// SPDX-License-Identifier: MIT
#include "csv_cell.h"

#include <csv.h>
#include <string.h>

#include "exit_status.h"
#include "message.h"

void csv_cell_print(FILE *out, const char *label, const char *text, char after)
{
	CLEANUP(freep) char *cell = NULL;
	size_t len = 0;
	FILE *memory = open_memstream(&cell, &len);

	if (!memory) {
		message_error("out of memory");
		exit(EXIT_USAGE);
	}
	fputs(!*label && *text && strchr("=+-@", text[strspn(text, " ")]) ? "'" : label, memory);
	message_put(memory, text);
	fclose(memory);
	csv_fwrite(out, cell, len);
	fputc(after, out);
}
