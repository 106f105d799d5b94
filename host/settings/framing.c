// SPDX-License-Identifier: MIT
#include "framing.h"

#include <string.h>

#include "host/keyboard/keymap.h"

/* From the vendors' manuals. Datalogic has used two sets, which agree on what is an EAN. */
static const struct pubscan_code_id code_ids[][PUBSCAN_CODE_IDS] = {
	[CODE_ID_ZEBRA] = { { "A", 1 }, { { 'P', '0', '?' }, 0 } },
	[CODE_ID_HONEYWELL] = { { "c", 1 }, { "d", 1 }, { "D", 1 }, { "E", 1 } },
	[CODE_ID_DATALOGIC] = { { "FF", 1 },
				{ "A", 1 },
				{ "B", 1 },
				{ "C", 1 },
				{ "D", 1 },
				{ "E", 1 },
				{ "F", 1 },
				{ "G", 1 },
				{ "H", 1 },
				{ "I", 1 },
				{ "J", 1 },
				{ "K", 1 },
				{ "L", 1 },
				{ "M", 1 } },
};

int framing_build(const struct scanner_settings *settings, unsigned int transport,
		  struct pubscan_framing *framing)
{
	*framing = (struct pubscan_framing){
		.idle_ms = settings->idle_ms,
		.addon_wait_ms = settings->addon_wait_ms,
		.flags = settings->terminated ? PUBSCAN_FRAMING_TERMINATED : 0,
		.prefix = settings->prefix,
		.suffix = settings->suffix,
	};
	if (settings->code_id != CODE_ID_NONE)
		framing->flags |= settings->code_id_after ? PUBSCAN_FRAMING_ID_AFTER :
							    PUBSCAN_FRAMING_ID_BEFORE;
	memcpy(framing->code_ids, code_ids[settings->code_id], sizeof(framing->code_ids));
	if (transport != PUBSCAN_TRANSPORT_KEYBOARD)
		return 0;
	return keymap_build(settings->layout, false, framing->keymap);
}

int framing_decode(const struct pubscan_options *options, const struct pubscan_record *record,
		   const u8 *raw, unsigned int conversion, struct pubscan_event *event)
{
	struct pubscan_scan scan = {
		.raw = raw,
		.raw_len = record->raw_len,
		.symbology = record->symbology,
		.code = record->code,
		.addon = record->addon,
		.flags = conversion | (record->flags & PUBSCAN_RECORD_EAN ? PUBSCAN_SCAN_EAN : 0),
	};
	int r = pubscan_decode_scan(options, &scan, event);

	if (r >= 0 && record->flags & PUBSCAN_RECORD_UNMAPPED)
		r = pubscan_event_warn(event, "keys-unmapped");
	return r;
}
