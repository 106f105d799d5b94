// SPDX-License-Identifier: MIT
#include "summary.h"

struct note_summary note_summarise(const struct delivery_note *note)
{
	const struct pubscan_deliveries *rows = note->rows;
	struct note_summary summary = { "", NOTE_KIND_RECALL,
					.rows = (int64_t)deliveries_count(rows) };
	int64_t recalled = 0;

	for (size_t i = 0; i < deliveries_count(rows); i++) {
		const struct delivery *row = deliveries_at(rows, i);
		int day = row->flags & ROW_RECALLS && row->recall ? row->recall : row->since;

		if (!i && row->supplier)
			summary.supplier = deliveries_text(rows, note->suppliers ?: row->supplier);
		summary.kind = row->flags & ROW_RECALLS ? summary.kind : NOTE_KIND_DELIVERY;
		summary.day = day && (!summary.day || day < summary.day) ? day : summary.day;
		summary.in_doubt += row->doubts != 0;
		if (row->copies > 0)
			*(row->flags & ROW_RECALLS ? &recalled : &summary.copies) +=
				row->flags & ROW_TAKES_OFF ? -row->copies : row->copies;
	}
	if (summary.kind == NOTE_KIND_RECALL)
		summary.copies = recalled;
	return summary;
}
