// SPDX-License-Identifier: MIT
#include "barcode.h"

#include <ctype.h>
#include <math.h>
#include <zint.h>

#include "host/event/field.h"

/* All in modules. The standards give the heights in millimetres at nominal size. */
#define QUIET_LEFT 11
#define QUIET_AFTER_ADDON 5
#define HEIGHT (25.91 / MODULE_NOMINAL)
#define BAR_HEIGHT (22.85 / MODULE_NOMINAL)
#define GUARD_HEIGHT (BAR_HEIGHT + 5)
#define ADDON_TOP 9.5
#define DIGIT_SIZE 10.5
#define DIGIT_BASELINE (HEIGHT - 0.5)
#define HEADING_HEIGHT 9
#define HEADING_SIZE 7.2

struct shape {
	int symbology;
	int width;
	int quiet_right;
	/* Where the bars are long: from, to. */
	int guards[3][2];
	/* The digits in order: where each group starts, and how many it has. */
	int groups[4][2];
};

/* clang-format off */
static const struct shape
	ean13 = { BARCODE_EANX_CHK, 95, 7, { { 0, 3 }, { 45, 50 }, { 92, 95 } },
		  { { -9, 1 }, { 3, 6 }, { 50, 6 } } },
	upca  = { BARCODE_UPCA_CHK, 95, 9, { { 0, 10 }, { 45, 50 }, { 85, 95 } },
		  { { -9, 1 }, { 10, 5 }, { 50, 5 }, { 96, 1 } } },
	upce  = { BARCODE_UPCE_CHK, 51, 7, { { 0, 3 }, { 45, 51 } },
		  { { -9, 1 }, { 3, 6 }, { 51, 1 } } };
/* clang-format on */

/* A UPC-E means the same as its UPC-A, so only what was typed tells which is wanted. */
static bool take_upce(struct barcode *barcode, const char *typed)
{
	size_t count = 0;

	for (; *typed; typed++)
		if (isdigit((u8)*typed) && ++count <= 8)
			barcode->digits[count - 1] = *typed;
	return count == 8 + strlen(barcode->addon);
}

const char *barcode_from_event(struct barcode *barcode, const struct pubscan_event *event)
{
	const char *gtin = field_text(event, "gtin");

	*barcode = (struct barcode){ .module = MODULE_NOMINAL, .gap = GAP_DEFAULT };
	if (!*gtin)
		return pubscan_event_string(event, "error") ?:
			       "this is no GTIN; put a + before an add-on";
	pubscan_value_foreach(other, field_find(event, "alternatives"))
		if (strncmp(pubscan_value_string(pubscan_value_find(other, "gtin")), "977", 3) == 0)
			return "this may be an ISSN: write that with its hyphen, or put UPC before it";
	if (strlen(gtin) != 13)
		return "only EAN-13, UPC-A and UPC-E are drawn";
	if (field_equals(event, "issue_status", "invalid-addon") &&
	    field_find(event, "periodicity"))
		return "the add-on names no issue of this periodicity";
	snprintf(barcode->addon, sizeof(barcode->addon), "%s", field_text(event, "addon"));
	if (*gtin == '0' && take_upce(barcode, field_text(event, "raw"))) {
		barcode->shape = &upce;
		return NULL;
	}
	barcode->shape = *gtin == '0' ? &upca : &ean13;
	snprintf(barcode->digits, sizeof(barcode->digits), "%s", gtin + (*gtin == '0'));
	if (field_find(event, "isbn"))
		snprintf(barcode->heading, sizeof(barcode->heading), "ISBN %s",
			 field_text(event, "isbn"));
	if (field_find(event, "ismn"))
		snprintf(barcode->heading, sizeof(barcode->heading), "ISMN %s",
			 field_text(event, "ismn"));
	return NULL;
}

int barcode_least_gap(const struct barcode *barcode)
{
	return barcode->shape->quiet_right;
}

double barcode_width(const struct barcode *barcode)
{
	/* A guard of 4, and digits of 7 with 2 between them. */
	int addon = 2 + 9 * (int)strlen(barcode->addon);
	int right = *barcode->addon ? barcode->gap + addon + QUIET_AFTER_ADDON :
				      barcode->shape->quiet_right;

	return (QUIET_LEFT + barcode->shape->width + right) * barcode->module;
}

double barcode_height(const struct barcode *barcode)
{
	return (HEIGHT + (*barcode->heading ? HEADING_HEIGHT : 0)) * barcode->module;
}

static bool is_guard(const struct shape *shape, double at)
{
	for (size_t i = 0; i < ARRAY_SIZE(shape->guards); i++)
		if (at >= shape->guards[i][0] && at < shape->guards[i][1])
			return true;
	return false;
}

/* Here and below, @x and @y are the top left corner of the first bar. */
static void draw_bars(const struct barcode *barcode, const struct zint_vector *vector,
		      struct drawing *drawing, double x, double y)
{
	double module = barcode->module, origin = vector->width;

	for (const struct zint_vector_rect *bar = vector->rectangles; bar; bar = bar->next)
		origin = fmin(origin, bar->x);
	for (const struct zint_vector_rect *bar = vector->rectangles; bar; bar = bar->next) {
		double at = round(bar->x - origin);
		bool in_addon = at >= barcode->shape->width;
		double top = in_addon ? ADDON_TOP : 0;
		double bottom =
			in_addon || is_guard(barcode->shape, at) ? GUARD_HEIGHT : BAR_HEIGHT;

		drawing_box(drawing, x + at * module, y + top * module, roundf(bar->width) * module,
			    (bottom - top) * module);
	}
}

static void draw_digits(const struct barcode *barcode, struct drawing *drawing, double x, double y)
{
	const struct shape *shape = barcode->shape;
	const char *digits = barcode->digits;
	double module = barcode->module;

	for (size_t i = 0; *digits; i++) {
		int count = shape->groups[i][1];
		char group[8];

		snprintf(group, sizeof(group), "%.*s", count, digits);
		digits += count;
		drawing_text(drawing, x + shape->groups[i][0] * module, y + DIGIT_BASELINE * module,
			     7 * count * module, DIGIT_SIZE * module, group);
	}
	if (*barcode->addon)
		drawing_text(drawing, x + (shape->width + barcode->gap + 3) * module,
			     y + (ADDON_TOP - 1.2) * module,
			     9 * (double)strlen(barcode->addon) * module, DIGIT_SIZE * module,
			     barcode->addon);
	if (*barcode->heading)
		drawing_text(drawing, x, y - 2 * module, shape->width * module,
			     HEADING_SIZE * module, barcode->heading);
}

void barcode_draw(const struct barcode *barcode, struct drawing *drawing, double x, double y)
{
	struct zint_symbol *symbol = ZBarcode_Create();
	char data[sizeof(barcode->digits) + sizeof(barcode->addon)];

	snprintf(data, sizeof(data), "%s%s%s", barcode->digits, *barcode->addon ? "+" : "",
		 barcode->addon);
	if (symbol) {
		symbol->symbology = barcode->shape->symbology;
		symbol->option_2 = barcode->gap;
		symbol->show_hrt = 0;
		/* One unit a module. */
		symbol->scale = 0.5F;
	}
	x += QUIET_LEFT * barcode->module;
	y += barcode_height(barcode) - HEIGHT * barcode->module;
	if (symbol && ZBarcode_Encode_and_Buffer_Vector(symbol, (u8 *)data, 0, 0) < ZINT_ERROR)
		draw_bars(barcode, symbol->vector, drawing, x, y);
	else
		drawing->failed = true;
	ZBarcode_Delete(symbol);
	draw_digits(barcode, drawing, x, y);
}
