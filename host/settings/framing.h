/* SPDX-License-Identifier: MIT */
/* Sets up the assembler by a scanner's settings, and decodes the records that come out of it. */
#ifndef HOST_SETTINGS_FRAMING_H
#define HOST_SETTINGS_FRAMING_H

#include "settings.h"

/* The key table is built only for PUBSCAN_TRANSPORT_KEYBOARD. */
int framing_build(const struct scanner_settings *settings, unsigned int transport,
		  struct pubscan_framing *framing);

/* Replaces @event with the meaning of a record. @conversion is the scanner's setting. */
int framing_decode(const struct pubscan_options *options, const struct pubscan_record *record,
		   const u8 *raw, unsigned int conversion, struct pubscan_event *event);

#endif
