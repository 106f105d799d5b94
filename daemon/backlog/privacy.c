// SPDX-License-Identifier: MIT
#include "privacy.h"

#include "core/common/text.h"
#include "core/rhythm/sightings.h"
#include "host/event/field.h"

bool privacy_is_text(const struct pubscan_event *event)
{
	return field_equals(event, "kind", "text") || field_equals(event, "kind", "invalid");
}

static bool is_in_store(const char *gtin)
{
	return *gtin == '2' || text_starts(gtin, "02") || text_starts(gtin, "04");
}

bool privacy_is_publication(const struct pubscan_event *event)
{
	const char *gtin = field_text(event, "gtin");

	if (!field_equals(event, "kind", "product"))
		return !privacy_is_text(event);
	return !is_in_store(gtin) && sightings_can_take(gtin, field_text(event, "addon")) &&
	       sightings_can_trust(gtin, field_text(event, "symbology"),
				   field_find(event, "title"));
}

bool privacy_may_be_card(const struct pubscan_event *event)
{
	return privacy_is_text(event) || is_in_store(field_text(event, "gtin"));
}
