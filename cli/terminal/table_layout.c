// SPDX-License-Identifier: MIT
#include "table_layout.h"

#include <inttypes.h>

#include "client/terminal/exit_status.h"
#include "client/terminal/message.h"
#include "host/event/field.h"
#include "columns.h"

static const char *text_of(const struct pubscan_value *record, const char *name)
{
	return pubscan_value_string(pubscan_value_find(record, name));
}

bool table_layout_print(const struct pubscan_value *layout, const char *fate_of_others)
{
	struct columns table = { .align = "ll" };

	if (text_of(layout, "sheet")) {
		fputs("Sheet: ", stdout);
		message_put(stdout, text_of(layout, "sheet"));
		putchar('\n');
	}
	columns_add_row(&table, (const char *[]){ "COLUMN", "TAKEN FOR" });
	pubscan_value_foreach(column, pubscan_value_find(layout, "columns")) {
		const char *name = text_of(column, "name");

		if (*name)
			columns_add_row(&table,
					(const char *[]){ name, text_of(column, "taken_for") ?:
									fate_of_others });
	}
	pubscan_value_foreach(name, pubscan_value_find(layout, "absent_columns"))
		columns_add_row(&table, (const char *[]){ pubscan_value_string(name),
							  "nothing: the file has no such column" });
	return columns_print(&table);
}

static const char *plural(int64_t count)
{
	return count == 1 ? "" : "s";
}

int table_layout_conclude(const struct pubscan_event *layout, const char *path, int64_t count,
			  const char *what)
{
	int64_t rows = field_number(layout, "bad_rows"), cells = field_number(layout, "bad_cells");
	int64_t files = field_number(layout, "bad_files");

	message_put(stdout, path);
	printf(": %" PRId64 " %s%s, %" PRId64 " bad row%s", count, what, plural(count), rows,
	       plural(rows));
	if (cells)
		printf(", %" PRId64 " bad cell%s", cells, plural(cells));
	if (files)
		printf(", %" PRId64 " file%s left out", files, plural(files));
	putchar('\n');
	return rows || cells || files ? EXIT_INVALID : EXIT_SUCCESS;
}
