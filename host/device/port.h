/* SPDX-License-Identifier: MIT */
/* Serial ports, opened so that none is taken from another program. */
#ifndef HOST_DEVICE_PORT_H
#define HOST_DEVICE_PORT_H

#include <termios.h>

#include "core/stream/stream.h"
#include "host/common/util.h"

/* The c_iflag of a port that is read. Its c_lflag is 0. */
#define PORT_INPUT_MODES (INPCK | PARMRK)

enum parity {
	PARITY_NONE,
	PARITY_EVEN,
	PARITY_ODD,
};

struct line_settings {
	unsigned int speed;
	unsigned int parity;
	unsigned int data_bits;
	unsigned int stop_bits;
};

bool port_has_speed(unsigned int speed);

/* How a port was found. Starts zeroed, but for the first. */
struct port_state {
	/* The caller has just seen that no one has it open. */
	bool known_closed;
	/* It has a `termios` to go back to. */
	bool saved;
	/* Input came while we were finding out whether the port is free, and was lost by that. */
	bool input_lost;
	struct termios termios;
};

/* Returns a non-blocking descriptor, or -EBUSY while another program has the port. */
int port_open(const char *path, struct port_state *found);

/* Whether bytes wait to be read. A change of line discipline would discard them. */
bool port_has_input(int fd);

/* The cause of an error from opening a port or another device. */
const char *port_strerror(int error);

/* Raw input, with line errors marked as PARMRK does it. */
int port_configure(int fd, const struct line_settings *line);

/* Leaves the port as it was @found. */
void port_close(int fd, const struct port_state *found);

enum port_byte {
	PORT_DATA,
	PORT_LINE_ERROR,
	PORT_PART_OF_MARK,
};

/* What a byte from read() is. *@mark starts as 0, and carries a mark from one byte to the next. */
enum port_byte port_unmark(unsigned int *mark, u8 byte);

/* Feeds what read() gave to @stream. */
void port_feed(unsigned int *mark, struct pubscan_stream *stream, const u8 *bytes, size_t len,
	       u64 now);

#endif
