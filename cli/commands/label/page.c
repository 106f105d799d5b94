// SPDX-License-Identifier: MIT
#include "page.h"

#include <string.h>

#define RULE 0.2
#define MARGIN 20
#define SMALL 3

static const struct {
	const char *code, *what;
} samples[] = {
	{ "9780306406157", "A book with no add-on" },
	{ "9780306406157+51299", "A book with a 5-digit add-on" },
	{ "9771507596044+07", "A magazine with a 2-digit add-on" },
	{ "9770862592005+26352", "A newspaper with a 5-digit add-on" },
	{ "036000291452+43506", "UPC-A with a 5-digit add-on" },
	{ "04252614+06", "UPC-E with a 2-digit add-on" },
};

void page_proof(struct drawing *drawing, const struct cover *cover, const struct barcode *barcode)
{
	double width = cover->width, height = cover->height;

	*drawing = (struct drawing){ .width = width, .height = height, .module = barcode->module };
	drawing_box(drawing, 0, 0, width, RULE);
	drawing_box(drawing, 0, height - RULE, width, RULE);
	drawing_box(drawing, 0, 0, RULE, height);
	drawing_box(drawing, width - RULE, 0, RULE, height);
	drawing_caption(drawing, 4, 6, SMALL, "%s, %g x %g mm", cover->kind->page, width, height);
	barcode_draw(barcode, drawing, cover->x, height - cover->y - barcode_height(barcode));
}

void page_test_sheet(struct drawing *drawing, const struct pubscan_options *options,
		     struct pubscan_event *event)
{
	*drawing = (struct drawing){ .width = 210, .height = 297, .module = MODULE_NOMINAL };
	drawing_caption(drawing, MARGIN, 28, 6, "pubscan test sheet");
	drawing_caption(
		drawing, MARGIN, 38, SMALL,
		"Run 'pubscan monitor --json' and scan each symbol, across both of its parts.");
	drawing_caption(
		drawing, MARGIN, 43, SMALL,
		"If only the first comes whole, switch on add-ons (supplementals) in the scanner.");
	drawing_caption(drawing, MARGIN, 48, SMALL,
			"If only the first fails, they are set to required: make them optional.");
	for (size_t i = 0; i < ARRAY_SIZE(samples); i++) {
		size_t column = i % 2, row = i / 2;
		double x = MARGIN + 90 * (double)column, y = 70 + 62 * (double)row;
		struct barcode barcode;

		if (pubscan_decode(options, samples[i].code, strlen(samples[i].code), event) < 0 ||
		    barcode_from_event(&barcode, event)) {
			drawing->failed = true;
			return;
		}
		drawing_caption(drawing, x, y, SMALL, "%zu. %s", i + 1, samples[i].what);
		barcode_draw(&barcode, drawing, x, y + 35 - barcode_height(&barcode));
		drawing_caption(drawing, x, y + 42, SMALL, "gtin %s%s%s",
				pubscan_event_string(event, "gtin"),
				*barcode.addon ? ", addon " : "", barcode.addon);
	}
	drawing_box(drawing, MARGIN, 258, 100, 2 * RULE);
	drawing_caption(drawing, MARGIN, 264, SMALL, "Printed at 100%%, this line is 100 mm long.");
}
