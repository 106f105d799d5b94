/* SPDX-License-Identifier: MIT */
/* The sizes, gaps and places that each profile allows a symbol. */
#ifndef CLI_COMMANDS_LABEL_RULES_H
#define CLI_COMMANDS_LABEL_RULES_H

#include "barcode.h"

struct rules {
	const char *profile;
	double module_max;
	int gap_max;
	double edge_max;
};

/**
 * struct cover - a page and the symbol's place on it, in millimetres
 * @x: from the left edge to the symbol's quiet zone
 * @y: from the bottom edge to the symbol's digits
 */
struct cover {
	const struct cover_kind {
		const char *name, *page, *corner;
		bool right;
	} * kind;
	double width, height, x, y;
};

extern const char rules_kinds_expected[];

/* NULL if there is no such kind. */
const struct cover_kind *rules_find_kind(const char *name);

/* Never NULL. */
const struct rules *rules_find(const char *profile);

/* Puts the symbol as near to its corner as is allowed. */
void rules_place(struct cover *cover, const struct barcode *barcode);

/* These are false, having printed each rule that is broken. */
bool rules_check_size(const struct rules *rules, const struct barcode *barcode);
bool rules_check_place(const struct rules *rules, const struct cover *cover,
		       const struct barcode *barcode);

#endif
