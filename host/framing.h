/* SPDX-License-Identifier: MIT */
/* Between a scanner's settings and the assembler: its framing in, its records' meaning out. */
#ifndef HOST_FRAMING_H
#define HOST_FRAMING_H

#include "settings.h"

/* The values of scanner_settings.code_id. */
enum code_id {
	CODE_ID_NONE,
	CODE_ID_ANY,
	CODE_ID_ZEBRA,
	CODE_ID_HONEYWELL,
	CODE_ID_DATALOGIC,
};

/* The key table is built only for PUBSCAN_TRANSPORT_KEYBOARD. */
int framing_build(const struct scanner_settings *settings, unsigned int transport,
		  struct pubscan_framing *framing);

/* Replaces @event with the meaning of a record. @conversion is the scanner's setting. */
int framing_decode(const struct pubscan_options *options, const struct pubscan_record *record,
		   const u8 *raw, unsigned int conversion, struct pubscan_event *event);

/* "keyboard", "serial" or "hidpos". */
const char *transport_name(unsigned int transport);

#endif
