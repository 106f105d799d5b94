// SPDX-License-Identifier: MIT
#include "share_in.h"

#include <stdlib.h>
#include <sys/param.h>

#include "core/common/text.h"
#include "core/deliveries/doubts.h"
#include "host/common/util.h"
#include "status.h"

/* A corrected note may move an issue's day by so much, if the issue lasts long enough. */
#define MOVED_DAYS 3

/* The supplier may have answered a claim with a credit note, or with a corrected note. */
static int64_t find_invoiced(const struct consignment *each)
{
	const struct arrival *arrival = &each->arrival;
	int64_t taken_off = arrival->taken_off - arrival->taken_off_then,
		fewer = arrival->delivered_then - each->delivered;
	int64_t credited =
		MIN(MAX(MAX(taken_off, fewer), 0), arrival->claimed + arrival->told_late);
	int64_t unexplained = each->delivered + credited - arrival->copies - arrival->claimed;
	/* And it may have charged again for the copies that came after all. */
	int64_t charged =
		MIN(MIN(credited, arrival->told_late), MIN(taken_off - fewer, unexplained));

	return each->delivered + credited - MAX(charged, 0);
}

struct balance share_in_balance(const struct consignment *each)
{
	const struct arrival *arrival = &each->arrival;
	int64_t invoiced = find_invoiced(each), lacking = invoiced - arrival->copies;
	/* Only a copy takes a claim back, and not a note that has changed or gone. */
	int64_t shortfall = MAX(MAX(lacking, 0) - arrival->claimed,
				MIN(arrival->copies_then - arrival->copies, 0));
	int64_t late = MAX(-shortfall, 0);

	if (each->delivered < 0)
		return (struct balance){ -1, 0, 0, -1 };
	return (struct balance){ invoiced, shortfall, MAX(-lacking - arrival->told_extra, 0),
				 MAX(invoiced - arrival->claimed + late, 0) };
}

const char *share_in_doubt(const struct sharing *sharing, const struct consignment *each)
{
	const struct arrival *arrival = &each->arrival;
	struct balance balance = share_in_balance(each);

	if (arrival->is_guessed)
		return N_("another supplier has this issue too, and its copies may be that one's");
	if (arrival->may_have_late || (!sharing->has_addon && balance.extra))
		return doubts_describe(DOUBT_ISSUE);
	if (balance.shortfall > 0 && arrival->topped_up > MAX(arrival->day, arrival->counted_until))
		return N_("none was counted since its top-up was due");
	return NULL;
}

bool share_in_is_expected(const struct consignment *each, int first, int last)
{
	if (each->delivered <= 0 || each->first_day > last + COMES_EARLY_DAYS)
		return false;
	return each->arrival.day ? each->arrival.day >= first - COMES_LATE_DAYS :
				   !each->off_sale || each->off_sale > first;
}

struct consignment *share_in_find(const struct sharing *sharing, int day, const char *supplier)
{
	struct consignment *found = share_issue_on(sharing, day);
	int nearest = MOVED_DAYS + 1;

	found = found && !found->arrival.day ? found : NULL;
	FOR_EACH(each, sharing) {
		int away = abs(each->arrival.day - day);

		if (away < nearest &&
		    (!away || !each->off_sale || 2 * away < each->off_sale - each->arrival.day)) {
			found = each;
			nearest = away;
		}
	}
	return share_supplier_of(sharing, found, supplier);
}

struct consignment *share_in_issue(const struct sharing *sharing, const struct scanned_copies *scan)
{
	struct consignment *own = share_own_issue(sharing, scan);

	FOR_EACH(each, sharing) {
		int ahead = each->arrival.day - scan->day;

		if (!scan->picked && ahead > 0 && ahead <= COMES_EARLY_DAYS &&
		    ahead < scan->day - own->first_day)
			return each;
	}
	return own;
}

static int give(const struct sharing *sharing, const struct scanned_copies *scan,
		struct consignment *each, int64_t copies)
{
	each->arrival.copies += copies;
	each->arrival.counted_on = each->arrival.counted_on ?: scan->day;
	each->arrival.counted_until = MAX(each->arrival.counted_until, scan->day);
	return sharing->take ? sharing->take(sharing->data, scan - sharing->scans,
					     each - sharing->consignments, STATUS_ARRIVED, copies) :
			       0;
}

/* What is claimed already is filled last. Returns how many copies are left. */
static int64_t fill_issue(const struct sharing *sharing, const struct scanned_copies *scan,
			  int issue)
{
	int64_t left = scan->copies;

	for (int claimed = 0; claimed < 2; claimed++) {
		FOR_EACH(each, sharing) {
			int64_t room =
				share_in_balance(each).shortfall + claimed * each->arrival.claimed;
			int64_t copies = MIN(left, room);

			if (each->issue != issue || copies <= 0)
				continue;
			TRY(give(sharing, scan, each, copies));
			left -= copies;
		}
	}
	return left;
}

static int share_scan_in(const struct sharing *sharing, const struct scanned_copies *scan)
{
	struct consignment *own = share_in_issue(sharing, scan);
	const struct consignment *current = share_own_issue(sharing, scan);
	bool may_be_late =
		current != own &&
		current->arrival.claimed + MIN(share_in_balance(current).shortfall, 0) > 0;
	int64_t left;
	int suppliers = 0;

	if (scan->supplier)
		return give(sharing, scan, share_supplier_of(sharing, own, scan->supplier),
			    scan->copies);
	FOR_EACH(each, sharing)
		suppliers += each->issue == own->issue;
	FOR_EACH(each, sharing) {
		each->arrival.is_guessed |=
			each->issue == own->issue && suppliers > 1 && scan->copies;
		each->arrival.may_have_late |= each->issue == own->issue && may_be_late;
		if (each->issue == own->issue && !scan->copies)
			TRY(give(sharing, scan, each, 0));
	}
	left = TRY(fill_issue(sharing, scan, own->issue));
	return left ? give(sharing, scan, own, left) : 0;
}

int share_in(const struct sharing *sharing)
{
	/* What the clerk has picked goes first, so that no guess takes its room. */
	for (int picked = 1; picked >= 0; picked--)
		for (size_t i = 0; i < sharing->n_scans; i++)
			if (!!sharing->scans[i].supplier == picked)
				TRY(share_scan_in(sharing, &sharing->scans[i]));
	return 0;
}
