// SPDX-License-Identifier: MIT
#include "side.h"

#include "core/common/text.h"
#include "desk/rules/status.h"
#include "desk/rules/share_in.h"

#define YEAR_DAYS 366

/* So many @copies of one scan go to one consignment. */
struct allotment {
	size_t scan, consignment;
	const char *status;
	int64_t copies, scanned_again;
};

static void take_part(void *parts, size_t scan, size_t consignment, const char *status,
		      int64_t copies)
{
	g_array_append_vals(parts, &(struct allotment){ scan, consignment, status, copies, 0 }, 1);
}

static struct portion portion_of(const struct family *family, const struct allotment *part)
{
	const struct sharing *sharing = &family->sharing;
	const struct consignment *own = &sharing->consignments[part->consignment];
	const struct pile *pile = &g_array_index(family->piles, struct pile, part->scan);
	struct portion portion = {
		.pile = pile->id,
		.last = pile->last,
		.copies = part->copies,
		.day = pile->day,
		.issue_day = share_issue_day(sharing, own, pile->day),
		.has_successor =
			own->issue != sharing->consignments[sharing->n_consignments - 1].issue,
		.is_agreed = pile->agreed,
		.is_held = pile->hold >= HOLD_LINE,
	};

	if (own->deadline)
		portion.keep_until = own->deadline + RECALL_DAYS;
	else if (own->due_from)
		portion.keep_until = pile->day + YEAR_DAYS;
	return portion;
}

static bool is_due(const struct tally_line *line)
{
	return line_has_status(line, STATUS_DUE);
}

static struct tally_line *add_part(const struct family *family, const struct allotment *part,
				   size_t first, struct tally_lines *lines)
{
	const struct consignment *own = &family->sharing.consignments[part->consignment];
	const struct pile *pile = &g_array_index(family->piles, struct pile, part->scan);
	const struct arrival *named = family->sharing.scans[part->scan].line;
	struct tally_line like = *family_model(family, part->consignment), *line;
	g_autofree char *gtin = g_strndup(pile->barcode, strcspn(pile->barcode, "+"));

	like.gtin = gtin;
	like.addon = pile->barcode + strlen(gtin) + !!pile->barcode[strlen(gtin)];
	like.barcode = pile->barcode;
	like.status = part->status;
	like.earlier = own->sent;
	if (status_is(part->status, STATUS_EXCESS)) {
		like.doubt = share_in_doubt_excess(&family->sharing, (int)part->consignment) ?: "";
		like.owner = *like.doubt ? like.supplier : "";
	}
	if (!own->off_sale || own->off_sale > lines->date)
		like.place = "";
	line = lines_add_portion(lines, first, &like, portion_of(family, part));
	if (*pile->owner && (!named || named->is_gone)) {
		line->doubt = N_("its delivery note has gone");
		line->owner = is_due(line) ? "" : lines_text(lines, pile->owner);
	}
	return line;
}

/* What went back on the shelf has been taken off it again when a later day has it as due. */
static void leave_out_scanned_again(const struct family *family, GArray *parts,
				    const struct allotment *due, struct tally_line *line,
				    struct tally_lines *lines)
{
	const struct sharing *sharing = &family->sharing;
	int64_t left = due->copies;

	FOR_EACH_IN(struct allotment, early, parts) {
		struct portion portion = portion_of(family, early);

		if (!status_is(early->status, STATUS_ON_SALE) ||
		    portion.day >= sharing->scans[due->scan].day ||
		    sharing->consignments[early->consignment].issue !=
			    sharing->consignments[due->consignment].issue)
			continue;
		portion.copies = MIN(left, early->copies);
		portion.line = line;
		early->copies -= portion.copies;
		early->scanned_again += portion.copies;
		left -= portion.copies;
		if (!lines->scanned_again)
			lines->scanned_again = g_array_new(false, false, sizeof(portion));
		g_array_append_vals(lines->scanned_again, &portion, portion.copies > 0);
	}
}

static void add_not_scanned(const struct family *family, const struct list_days *days, size_t first,
			    struct tally_lines *lines)
{
	for (size_t i = 0; i < family->sharing.n_consignments; i++) {
		const struct consignment *each = &family->sharing.consignments[i];
		struct tally_line line = *family_model(family, i);
		bool is_left_out = each->off_sale <= days->after || each->off_sale > lines->date ||
				   !each->delivered ||
				   (each->deadline ?: each->off_sale + RECALL_DAYS) < days->on ||
				   (each->is_done && each->sent);

		for (size_t j = first; j < lines->count; j++)
			is_left_out |= lines->all[j]->delivery == line.delivery;
		line.status = STATUS_NOT_SCANNED;
		line.earlier = each->sent;
		line.is_sold_out = each->none_left;
		if (!is_left_out)
			lines_add(lines, &line);
	}
}

static int add_lines(struct tally *tally, struct family *family, const struct list_days *days,
		     struct tally_lines *lines)
{
	g_autoptr(GArray) parts = g_array_new(false, false, sizeof(struct allotment));
	size_t first = lines->count;

	(void)tally;
	family->sharing.take = take_part;
	family->sharing.data = parts;
	share_out(&family->sharing);
	FOR_EACH_IN(struct allotment, part, parts)
		if (status_is(part->status, STATUS_DUE))
			leave_out_scanned_again(family, parts, part,
						add_part(family, part, first, lines), lines);
	FOR_EACH_IN(struct allotment, part, parts)
		if (!status_is(part->status, STATUS_DUE) && (part->copies || !days))
			add_part(family, part, first, lines)->scanned_again += part->scanned_again;
	if (days && days->with_uncounted)
		add_not_scanned(family, days, first, lines);
	return 0;
}

static void add_to_shelf(const struct family *family, size_t consignment, int today, GArray *shelf)
{
	const struct consignment *own = &family->sharing.consignments[consignment];
	struct shelf_figures figures = { family_model(family, consignment)->delivery,
					 own->delivered, own->due,
					 .is_sold_out = own->none_left && !own->sent };

	(void)today;
	if (own->delivered && (!own->is_done || figures.is_sold_out))
		g_array_append_val(shelf, figures);
}

static bool is_any(const struct tally_line *line)
{
	(void)line;
	return true;
}

static int64_t store_sent(struct tally *tally, const struct tally_lines *lines)
{
	int64_t dropped = 0;

	FOR_EACH_IN(struct portion, portion, lines->scanned_again)
		if (portion->line->note)
			TRY(piles_send(tally, portion->pile, portion->copies, true, 0));
	FOR_EACH_IN(struct portion, portion, lines->portions) {
		const struct tally_line *line = portion->line;
		bool stays = *line->doubt ? !line->is_overruled :
					    portion->day >= lines->date - RECALL_DAYS;

		if (!line->note && (is_due(line) || stays))
			continue;
		dropped += line->note ? 0 : portion->copies;
		TRY(piles_send(tally, portion->pile, portion->copies,
			       line_has_status(line, STATUS_ON_SALE), line->note));
		if (is_due(line))
			TRY(sent_add_returned(tally, portion));
	}
	TRY(piles_sweep(tally));
	return dropped;
}

const struct side returns_side = { .share = share_out,
				   .name_families = days_name_returns,
				   .add_lines = add_lines,
				   .add_to_shelf = add_to_shelf,
				   .asks_for_money = is_due,
				   .is_told = is_any,
				   .store_sent = store_sent };
