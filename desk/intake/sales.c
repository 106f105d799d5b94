// SPDX-License-Identifier: MIT
#include "sales.h"

#include <fcntl.h>
#include <string.h>

/* Those that sales can have, from the first on. */
#define FIRST_FIELD ANSWER_DATES

static int try_reading(void *data)
{
	struct sales *sales = data;
	struct table_source source = way_source(&sales->way, false);
	struct table table;
	int r = table_open(&table, &till_roll_kind, &source, fcntl(sales->fd, F_DUPFD_CLOEXEC, 0));

	way_note_header(&sales->way, header_hash(&table.header));
	table_close(&table);
	return r;
}

int sales_open(struct sales *sales, int fd)
{
	struct way *way = &sales->way;
	const char **fields = way->answer.fields;
	const struct answer *earlier;
	struct table_source source;

	sales->fd = fd;
	sales->memory_error = answers_load(&way->memory, way->folder);
	earlier = sales->earlier = way_find(way, true, "", try_reading, sales);
	statuses_merge(sales->statuses, sizeof(sales->statuses), fields[ANSWER_STATUSES]);
	if (earlier) {
		fields[ANSWER_DATES] =
			way->told.fields[ANSWER_DATES] ?: earlier->fields[ANSWER_DATES];
		fields[ANSWER_COUNTS] =
			way->told.fields[ANSWER_COUNTS] ?: earlier->fields[ANSWER_COUNTS];
		statuses_merge(sales->statuses, sizeof(sales->statuses),
			       earlier->fields[ANSWER_STATUSES]);
	}
	fields[ANSWER_STATUSES] = sales->statuses;
	fields[ANSWER_KIND] = ANSWER_OF_SALES;
	source = way_source(way, true);
	TRY(till_roll_open(&sales->table, &source, fcntl(fd, F_DUPFD_CLOEXEC, 0)));
	way_note_header(way, header_hash(&sales->table.header));
	return 0;
}

void sales_close(struct sales *sales)
{
	table_close(&sales->table);
	free(sales->way.memory.text);
}

int sales_remember(struct sales *sales)
{
	struct way *way = &sales->way;

	for (int i = FIRST_FIELD; i < ANSWER_FIELDS; i++)
		if (strcmp(way->answer.fields[i],
			   sales->earlier ? sales->earlier->fields[i] : "") != 0)
			return sales->memory_error ?:
				       answers_remember(&way->memory, &way->answer, way->folder);
	return 0;
}
