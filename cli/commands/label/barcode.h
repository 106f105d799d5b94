/* SPDX-License-Identifier: MIT */
/* An EAN-13, UPC-A or UPC-E with its add-on: libzint's bars, laid out at true size. */
#ifndef CLI_COMMANDS_LABEL_BARCODE_H
#define CLI_COMMANDS_LABEL_BARCODE_H

#include <pubscan.h>

#include "drawing.h"

#define MODULE_NOMINAL 0.33
#define GAP_DEFAULT 9

/**
 * struct barcode - what to draw
 * @digits: as printed: 13, 12 or 8
 * @heading: a book's ISBN or a score's ISMN, or ""
 * @module: X, in millimetres
 * @gap: before the add-on, in modules
 */
struct barcode {
	const struct shape *shape;
	char digits[14];
	char addon[6];
	char heading[32];
	double module;
	int gap;
};

/* At nominal size. Returns NULL, or why a decoded code has no such symbol. */
const char *barcode_from_event(struct barcode *barcode, const struct pubscan_event *event);

/* The least gap that the symbology itself allows. */
int barcode_least_gap(const struct barcode *barcode);

/* In millimetres, with the quiet zones and the heading. */
double barcode_width(const struct barcode *barcode);
double barcode_height(const struct barcode *barcode);

/* With its top left corner at @x, @y. */
void barcode_draw(const struct barcode *barcode, struct drawing *drawing, double x, double y);

#endif
