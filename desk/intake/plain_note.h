/* SPDX-License-Identifier: MIT */
/* A delivery note in our own columns, with nothing left to guess. */
#ifndef DESK_INTAKE_PLAIN_NOTE_H
#define DESK_INTAKE_PLAIN_NOTE_H

#include <limits.h>
#include <stdio.h>

#include "core/common/money.h"
#include "core/deliveries/note.h"
#include "core/deliveries/summary.h"

#define BARCODE_TEXT_SIZE 32

/* Adds its summary, which may be @known or NULL, with the `note`'s @name and its `faults`. */
void plain_note_describe(const struct delivery_note *note, const struct note_summary *known,
			 const char *name, struct pubscan_event *event);

/* @source is a hash of the file that it is made from. It ends the name. */
void plain_note_name(const struct note_summary *summary, uint64_t source, char name[NAME_MAX + 1]);
bool plain_note_is_from(const char *name, uint64_t source);

/* GTIN+ADDON, or an ISSN. Returns the add-on of that, or "". */
const char *plain_note_barcode(const struct delivery *row, char text[BARCODE_TEXT_SIZE]);

/* The row's own, or by its discount, or "". May use @text. */
const char *plain_note_net_price(const struct pubscan_deliveries *rows, const struct delivery *row,
				 char text[MONEY_SIZE]);

/* @data is a struct delivery_note. */
void plain_note_write(FILE *out, const void *data);

#endif
