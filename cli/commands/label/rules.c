// SPDX-License-Identifier: MIT
#include "rules.h"

#include <string.h>

#include "client/terminal/message.h"

#define MODULE_MIN 0.264
#define EDGE_MIN 8
/* Sizes are typed as decimals, which doubles do not hold exactly. */
#define SLACK 1e-6

/* The last row is for every other profile. */
static const struct rules profiles[] = {
	{ "cz", 0.66, 10, 100 },
	{ "ua", 0.66, 12, 102 },
	{ "vn-2000", 0.33, 10, 100 },
	{ "gs1", 0.66, 12, 100 },
};

static const struct cover_kind kinds[] = {
	{ "book", "back cover", "lower right, by the spine", true },
	{ "magazine", "front cover", "lower left", false },
	{ "newspaper", "front page", "lower left", false },
	{ "newspaper-back", "back page", "lower right", true },
};

const char rules_kinds_expected[] = "book, magazine, newspaper or newspaper-back";

const struct cover_kind *rules_find_kind(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (strcasecmp(kinds[i].name, name) == 0)
			return &kinds[i];
	return NULL;
}

const struct rules *rules_find(const char *profile)
{
	size_t i = 0;

	while (i < ARRAY_SIZE(profiles) - 1 && strcmp(profiles[i].profile, profile) != 0)
		i++;
	return &profiles[i];
}

static bool check(const struct rules *rules, const char *what, double value, double min, double max,
		  const char *unit)
{
	if (value >= min - SLACK && value <= max + SLACK)
		return true;
	message_error("%s is %g %s; %s allows %g to %g", what, value, unit, rules->profile, min,
		      max);
	return false;
}

bool rules_check_size(const struct rules *rules, const struct barcode *barcode)
{
	bool fits =
		check(rules, "the module X", barcode->module, MODULE_MIN, rules->module_max, "mm");

	return check(rules, "the gap before the add-on", barcode->gap, barcode_least_gap(barcode),
		     rules->gap_max, "modules") &&
	       fits;
}

void rules_place(struct cover *cover, const struct barcode *barcode)
{
	cover->x = cover->kind->right ? cover->width - EDGE_MIN - barcode_width(barcode) : EDGE_MIN;
	cover->y = EDGE_MIN;
}

bool rules_check_place(const struct rules *rules, const struct cover *cover,
		       const struct barcode *barcode)
{
	double left = cover->x, right = cover->width - left - barcode_width(barcode);
	double bottom = cover->y, top = cover->height - bottom - barcode_height(barcode);
	bool on_right = cover->kind->right, fits;

	if (left + right < 2 * EDGE_MIN - SLACK || bottom + top < 2 * EDGE_MIN - SLACK) {
		message_error("the cover is too small for %.1f x %.1f mm with %d mm around it",
			      barcode_width(barcode), barcode_height(barcode), EDGE_MIN);
		return false;
	}
	fits = check(rules,
		     on_right ? "the distance to the right edge" : "the distance to the left edge",
		     on_right ? right : left, EDGE_MIN, rules->edge_max, "mm");
	fits &= check(rules, "the distance to the bottom edge", bottom, EDGE_MIN, rules->edge_max,
		      "mm");
	if (bottom > top + SLACK || (on_right ? right - left : left - right) > SLACK) {
		message_error("the symbol's middle is outside its quarter of the %s: %s",
			      cover->kind->page, cover->kind->corner);
		return false;
	}
	return fits;
}
