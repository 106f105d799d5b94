/* SPDX-License-Identifier: MIT */
/* Joining a new note with the folder's others as a load will, which gives its rows their ids. */
#ifndef DESK_INTAKE_JOINING_H
#define DESK_INTAKE_JOINING_H

#include "core/deliveries/cache.h"

/*
 * Gives the rows of @note the ids of those that they correct in the note @replaced. Their day,
 * or their barcode's variant or add-on, may differ.
 */
void joining_hand_on(struct delivery_note *note, const struct delivery_note *replaced);

/*
 * Gives the other rows theirs, and each row its issue's. Writes into @doubts what each row is in
 * once it is joined. @source names the folder, which the @cache is of.
 */
int joining_try(struct delivery_note *note, uint16_t *doubts, struct note_cache *cache,
		const struct table_source *source);

#endif
