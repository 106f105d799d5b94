/* SPDX-License-Identifier: MIT */
/*
 * A keyboard is recorded in evemu's format and a HID POS scanner in hid-recorder's. A serial port
 * has one of ours in the same manner:
 *
 *	# pubscan serial 1
 *	S: SECONDS HEX...	bytes
 *	X: SECONDS		a line error
 *
 * In all three, "# unplugged SECONDS" marks the end of the device.
 */
#ifndef CLI_RECORDING_FORMAT_H
#define CLI_RECORDING_FORMAT_H

#define RECORDING_SERIAL "# pubscan serial "
#define RECORDING_SERIAL_VERSION "1"
#define RECORDING_UNPLUGGED "# unplugged"

#endif
