// SPDX-License-Identifier: MIT
#include "share_in.h"

#include <sys/param.h>

#include "core/common/text.h"
#include "core/common/words.h"
#include "core/deliveries/doubts.h"
#include "host/common/util.h"
#include "status.h"

/* Schema 4 let a corrected note move an issue's day by so much, if the issue lasted long enough. */
#define MOVED_DAYS 3
#define LOST_LINE N_("another delivery note of this issue has gone")

static int64_t within(int64_t number, int64_t most)
{
	return MAX(MIN(number, most), 0);
}

static const struct consignment *consignment_of(const struct sharing *sharing,
						const struct arrival *line)
{
	return &sharing->consignments[line->consignment];
}

bool share_in_is_same_issue(const struct sharing *sharing, const struct arrival *one,
			    const struct arrival *other)
{
	return consignment_of(sharing, one)->issue == consignment_of(sharing, other)->issue;
}

bool share_in_is_top_up(const struct sharing *sharing, const struct arrival *line)
{
	FOR_EACH_ARRIVAL(each, sharing)
		if (each->consignment == line->consignment && each->day && each->day < line->day)
			return true;
	return false;
}

/* The supplier may have answered a claim with a corrected note, or with a credit note. */
static int64_t answered_by_correction(const struct arrival *line)
{
	return within(line->invoiced_then + line->credited_then - line->invoiced,
		      line->claimed + line->told_late);
}

static int64_t unanswered(const struct arrival *line)
{
	return line->claimed + line->told_late - answered_by_correction(line);
}

struct balance share_in_balance(const struct arrival *line)
{
	int64_t credited =
		line->credited - within(line->credited - line->credited_then, unanswered(line));
	int64_t invoiced = MAX(line->invoiced + answered_by_correction(line) - credited, 0);
	int64_t lacking = invoiced - line->copies;
	/* Only a copy takes a claim back, and not a note that has changed or gone. */
	int64_t shortfall =
		MAX(MAX(lacking, 0) - line->claimed, MIN(line->copies_then - line->copies, 0));

	if (line->invoiced < 0)
		return (struct balance){ .invoiced = -1, .delivered = -1 };
	return (struct balance){ invoiced, credited, shortfall, MAX(-lacking - line->told_extra, 0),
				 MAX(invoiced - line->claimed - MIN(shortfall, 0), 0) };
}

/* A credit note is first for what was claimed, and then for what was found short. */
static void allot_credit(const struct sharing *sharing, int consignment)
{
	int64_t left = sharing->consignments[consignment].taken_off;

	for (int round = 0; round < 5; round++) {
		FOR_EACH_ARRIVAL(each, sharing) {
			int64_t asked = each->credited_then + unanswered(each);
			const int64_t wanted[] = {
				MIN(each->own_credit, asked), asked, each->own_credit,
				each->counted_on ? each->invoiced - each->copies : 0, each->invoiced
			};
			int64_t copies;

			if (each->consignment != consignment)
				continue;
			each->credited = round ? each->credited : 0;
			copies = within(wanted[round] - each->credited, left);
			each->credited += copies;
			left -= copies;
		}
	}
}

static void allot_credits(const struct sharing *sharing)
{
	for (size_t i = 0; i < sharing->n_consignments; i++)
		allot_credit(sharing, (int)i);
}

/* A copy that was credited and then came may be charged again, as a top-up that brings nothing. */
int64_t share_in_delivered(const struct sharing *sharing, int consignment)
{
	int64_t delivered = 0, uncharged = 0, extra = 0, claimed = 0;

	FOR_EACH_ARRIVAL(each, sharing) {
		struct balance balance = share_in_balance(each);
		int64_t charged = each->copies ? 0 : within(balance.delivered, uncharged);

		if (each->consignment != consignment)
			continue;
		if (balance.delivered < 0)
			return -1;
		delivered += balance.delivered - charged;
		uncharged +=
			MAX(balance.delivered - (each->invoiced - each->credited), 0) - charged;
		extra += MAX(each->copies - balance.invoiced, 0);
		claimed += balance.invoiced - balance.delivered;
	}
	/* Copies that are claimed on one line may have been counted on another. */
	return delivered + within(extra, claimed);
}

/* The most that a line of the weeks before it was found short of, and still is. */
static int64_t short_before(const struct sharing *sharing, const struct arrival *line)
{
	int64_t most = 0;

	FOR_EACH_ARRIVAL(each, sharing) {
		int64_t unclaimed = each->counted_on ? share_in_balance(each).shortfall : 0;

		if (each->day < line->day && each->day >= line->day - CLAIMED_SHELF_DAYS)
			most = MAX(most, each->claimed + unclaimed);
	}
	return most;
}

/* Whether an earlier line of its issue was still waited for when it was counted, and still is. */
static bool follows_unchecked(const struct sharing *sharing, const struct arrival *line)
{
	FOR_EACH_ARRIVAL(each, sharing)
		if (share_in_is_same_issue(sharing, each, line) && each->day < line->day &&
		    !each->counted_on && !each->copies &&
		    each->day >= line->counted_on - COMES_LATE_DAYS &&
		    line->guessed_copies <= each->invoiced)
			return true;
	return false;
}

/* Whether the notes no longer have a line of its issue. */
static bool has_lost_line(const struct sharing *sharing, int consignment)
{
	for (size_t i = 0; i < sharing->n_arrivals; i++)
		if (sharing->arrivals[i].is_gone &&
		    consignment_of(sharing, &sharing->arrivals[i])->issue ==
			    sharing->consignments[consignment].issue)
			return true;
	return false;
}

const char *share_in_doubt_excess(const struct sharing *sharing, int consignment)
{
	int64_t came = 0;
	bool has_claim = false;

	if (has_lost_line(sharing, consignment))
		return LOST_LINE;
	FOR_EACH_ARRIVAL(each, sharing) {
		came += each->consignment == consignment ? each->copies : 0;
		has_claim |= each->consignment == consignment && each->claimed > 0;
	}
	if (has_claim && came > sharing->consignments[consignment].delivered)
		return N_(
			"more came than the notes now have; the supplier may have answered a claim twice");
	return NULL;
}

const char *share_in_doubt(const struct sharing *sharing, const struct arrival *line)
{
	struct balance balance = share_in_balance(line);

	if (line->may_be_counted)
		return N_("these copies may have been counted or claimed on a note that has gone");
	if (line->guessed_copies && has_lost_line(sharing, line->consignment))
		return LOST_LINE;
	if (line->is_guessed)
		return N_("another supplier has this issue too, and its copies may be that one's");
	if (line->is_mixed || (line->guessed_copies && follows_unchecked(sharing, line)))
		return N_("this issue has another delivery, and its copies may be of either");
	if (balance.shortfall < 0 && balance.extra && sharing->has_addon)
		return N_(
			"more have come than were claimed, so the note of a top-up may be missing");
	if (line->may_have_late || (!sharing->has_addon && balance.extra))
		return doubts_describe(DOUBT_ISSUE);
	if (balance.shortfall > 0 && line->copies && line->guessed_copies == line->copies &&
	    line->copies <= short_before(sharing, line))
		return N_("its copies may be late ones of an earlier delivery, which was short");
	return NULL;
}

bool share_in_is_expected(const struct sharing *sharing, const struct arrival *line, int first,
			  int last)
{
	const struct consignment *own = consignment_of(sharing, line);

	if (line->invoiced <= line->credited ||
	    (line->day ?: own->first_day) > last + COMES_EARLY_DAYS)
		return false;
	return line->day ? line->day >= first - COMES_LATE_DAYS :
			   !own->off_sale || own->off_sale > first;
}

struct arrival *share_in_first_line(const struct sharing *sharing, const struct consignment *own)
{
	FOR_EACH_ARRIVAL(each, sharing)
		if (consignment_of(sharing, each) == own)
			return each;
	return NULL;
}

struct arrival *share_in_find(const struct sharing *sharing, int day, const char *supplier)
{
	struct arrival *found = share_in_first_line(sharing, share_issue_on(sharing, day));
	int nearest = MOVED_DAYS + 1;
	struct consignment *own;

	found = found && !found->day ? found : NULL;
	FOR_EACH_ARRIVAL(each, sharing) {
		int away = abs(each->day - day), off_sale = consignment_of(sharing, each)->off_sale;

		if (away < nearest && (!away || !off_sale || 2 * away < off_sale - each->day)) {
			found = each;
			nearest = away;
		}
	}
	if (!found)
		return NULL;
	own = share_supplier_of(sharing, &sharing->consignments[found->consignment], supplier);
	return own == consignment_of(sharing, found) ? found : share_in_first_line(sharing, own);
}

/* The next issue's, if the day on which that goes on sale is nearer. */
static const struct consignment *find_issue(const struct sharing *sharing,
					    const struct scanned_copies *scan)
{
	const struct consignment *own = share_own_issue(sharing, scan);

	FOR_EACH_ARRIVAL(each, sharing) {
		int ahead = each->day - scan->day;

		if (!scan->picked && !scan->hold && ahead > 0 && ahead <= COMES_EARLY_DAYS &&
		    ahead < scan->day - own->first_day)
			return consignment_of(sharing, each);
	}
	return own;
}

/* Of its issue's lines it is the latest that was due, or one that is about to be. */
struct arrival *share_in_match(const struct sharing *sharing, const struct scanned_copies *scan,
			       const char *supplier)
{
	const struct consignment *issue = find_issue(sharing, scan);
	struct arrival *found = NULL, *own = NULL;

	FOR_EACH_ARRIVAL(each, sharing) {
		const struct consignment *its = consignment_of(sharing, each);
		struct arrival **best = words_same(its->supplier, supplier) ? &own : &found;
		bool is_nearer = *best && each->day - scan->day <= COMES_EARLY_DAYS &&
				 scan->day - (*best)->day > COMES_LATE_DAYS;

		if (its->issue == issue->issue &&
		    (!*best || (each->day > (*best)->day && (each->day <= scan->day || is_nearer))))
			*best = each;
	}
	return own ?: found;
}

/* One scan on its way. */
struct turn {
	const struct sharing *sharing;
	const struct scanned_copies *scan;
	int64_t left;
};

static void give(struct turn *turn, struct arrival *line, int64_t copies)
{
	const struct scanned_copies *scan = turn->scan;
	const struct sharing *sharing = turn->sharing;

	turn->left -= copies;
	line->copies += copies;
	if (scan->hold == HOLD_NONE ||
	    (scan->hold == HOLD_ISSUE && share_in_is_top_up(sharing, line)))
		line->guessed_copies += copies;
	line->counted_on = MIN(line->counted_on ?: scan->day, scan->day);
	line->counted_until = MAX(line->counted_until, scan->day);
	if (sharing->take)
		sharing->take(sharing->data, scan - sharing->scans, line - sharing->arrivals,
			      STATUS_ARRIVED, copies);
}

/* A line that was never counted, and is no longer waited for, takes no other line's copies. */
static int64_t find_room(const struct turn *turn, const struct arrival *line, bool with_claimed)
{
	const struct scanned_copies *scan = turn->scan;
	bool is_within_reach = line->copies || line->counted_on ||
			       (line->day <= scan->day + COMES_EARLY_DAYS &&
				line->day >= scan->day - COMES_LATE_DAYS);

	if (!share_in_is_same_issue(turn->sharing, line, scan->line) ||
	    (line->day != scan->line->day && !is_within_reach))
		return 0;
	return MAX(share_in_balance(line).shortfall + (with_claimed ? line->claimed : 0), 0);
}

static void mark_guesses(const struct turn *turn)
{
	const struct sharing *sharing = turn->sharing;
	const struct scanned_copies *scan = turn->scan;
	struct arrival *own = scan->line;
	int64_t room = find_room(turn, own, false);

	if (!scan->hold && scan->day < own->day && short_before(sharing, own) > 0)
		own->may_have_late = true;
	FOR_EACH_ARRIVAL(each, sharing) {
		if (!find_room(turn, each, true))
			continue;
		FOR_EACH_ARRIVAL(other, sharing)
			each->is_guessed |= other->consignment != each->consignment &&
					    find_room(turn, other, true);
		/* They are too many for the line that they are matched to, and would all fit this.
		 */
		if (each->day != own->day && room && scan->copies > room &&
		    scan->copies <= find_room(turn, each, false))
			each->is_mixed = own->is_mixed = true;
	}
}

static bool is_unchecked_of_other_day(const struct turn *turn, const struct arrival *line)
{
	return !line->counted_on && !line->copies && line->day != turn->scan->line->day;
}

static void fill(struct turn *turn, struct arrival *line, bool with_claimed)
{
	int64_t copies = MIN(turn->left, find_room(turn, line, with_claimed));

	if (copies > 0 && !is_unchecked_of_other_day(turn, line))
		give(turn, line, copies);
}

/* Another supplier's first line takes copies however early, as its day may have been corrected. */
static void fill_unchecked(struct turn *turn, struct arrival *line)
{
	const struct sharing *sharing = turn->sharing;
	bool is_coming = line->day > turn->scan->day && !share_in_is_top_up(sharing, line) &&
			 share_in_is_same_issue(sharing, line, turn->scan->line);
	int64_t room = is_coming ? share_in_balance(line).shortfall : find_room(turn, line, true);

	if (!turn->left || room <= 0)
		return;
	/* So few are more likely too many of the other line than this one's delivery. */
	line->is_mixed |= 2 * turn->left <= room;
	if (line->consignment != turn->scan->line->consignment)
		line->is_guessed = turn->scan->line->is_guessed = true;
	give(turn, line, MIN(turn->left, room));
}

/* What is claimed already is filled late, and last another day's line that has had no copy. */
static void share_scan(struct turn *turn)
{
	const struct scanned_copies *scan = turn->scan;

	scan->line->is_guessed |= scan->hold == HOLD_GUESSED_LINE;
	if (scan->hold >= HOLD_LINE || !scan->copies) {
		give(turn, scan->line, scan->copies);
		return;
	}
	mark_guesses(turn);
	for (int with_claimed = 0; with_claimed < 2; with_claimed++) {
		fill(turn, scan->line, with_claimed);
		FOR_EACH_ARRIVAL(each, turn->sharing)
			fill(turn, each, with_claimed);
	}
	FOR_EACH_ARRIVAL(each, turn->sharing)
		fill_unchecked(turn, each);
	if (turn->left)
		give(turn, scan->line, turn->left);
}

void share_in(const struct sharing *sharing)
{
	allot_credits(sharing);
	/* What the clerk has named goes first, so that no guess takes its room. */
	for (int is_named = 1; is_named >= 0; is_named--) {
		for (size_t i = 0; i < sharing->n_scans; i++) {
			const struct scanned_copies *scan = &sharing->scans[i];

			if (scan->line && !scan->line->is_gone &&
			    (scan->hold >= HOLD_LINE) == is_named)
				share_scan(&(struct turn){ sharing, scan, scan->copies });
		}
	}
	allot_credits(sharing);
}
