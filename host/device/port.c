// SPDX-License-Identifier: MIT
#include "port.h"

#include <errno.h>
#include <linux/magic.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/vfs.h>

#include "port_sharing.h"

static const struct {
	unsigned int speed;
	speed_t code;
} speeds[] = {
	{ 300, B300 },	     { 600, B600 },	  { 1200, B1200 },     { 2400, B2400 },
	{ 4800, B4800 },     { 9600, B9600 },	  { 19200, B19200 },   { 38400, B38400 },
	{ 57600, B57600 },   { 115200, B115200 }, { 230400, B230400 }, { 460800, B460800 },
	{ 921600, B921600 },
};

static speed_t speed_code(unsigned int speed)
{
	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++)
		if (speeds[i].speed == speed)
			return speeds[i].code;
	return B0;
}

bool port_has_speed(unsigned int speed)
{
	return speed_code(speed) != B0;
}

static bool is_pty(int fd)
{
	struct statfs fs;

	return fstatfs(fd, &fs) == 0 && fs.f_type == DEVPTS_SUPER_MAGIC;
}

bool port_has_input(int fd)
{
	int waiting = 0;

	return ioctl(fd, FIONREAD, &waiting) == 0 && waiting;
}

/* A new tty echoes what it gets, and takes ETX for Ctrl+C. This call does not wait for the device.
 */
static void stop_echoing(int fd, struct port_state *found)
{
	struct termios termios;

	found->saved = tcgetattr(fd, &found->termios) == 0;
	if (!found->saved)
		return;
	termios = found->termios;
	termios.c_iflag = PORT_INPUT_MODES;
	termios.c_lflag = 0;
	tcsetattr(fd, TCSANOW, &termios);
}

int port_open(const char *path, struct port_state *found)
{
	bool is_first;
	int fd = TRY(port_sharing_open(path, &is_first));
	/* A pty's master keeps its state alive, so TIOCEXCL would outlast a crash. */
	bool can_exclude = !is_pty(fd);

	if (can_exclude && !is_first && !found->known_closed) {
		found->input_lost = port_has_input(fd);
		fd = TRY(port_sharing_reopen(fd, path));
	}
	stop_echoing(fd, found);
	if (can_exclude)
		ioctl(fd, TIOCEXCL);
	return fd;
}

const char *port_strerror(int error)
{
	switch (-error) {
	case EBUSY:
		return "another program is using it";
	case ENOTTY:
		return "it is not a serial port or a scanner";
	default:
		return strerror(-error);
	}
}

int port_configure(int fd, const struct line_settings *line)
{
	struct termios termios;

	if (tcgetattr(fd, &termios) < 0)
		return -errno;
	termios.c_iflag = PORT_INPUT_MODES;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	termios.c_cflag = CREAD | CLOCAL | HUPCL | (line->data_bits == 7 ? CS7 : CS8) |
			  (line->stop_bits == 2 ? CSTOPB : 0) |
			  (line->parity != PARITY_NONE ? PARENB : 0) |
			  (line->parity == PARITY_ODD ? PARODD : 0);
	termios.c_cc[VMIN] = 1;
	termios.c_cc[VTIME] = 0;
	cfsetspeed(&termios, speed_code(line->speed));
	/* A pty has no parity or byte size. glibc sets the rest, and then reports EINVAL. */
	if (tcsetattr(fd, TCSANOW, &termios) < 0 && !(errno == EINVAL && is_pty(fd)))
		return -errno;
	return 0;
}

void port_close(int fd, const struct port_state *found)
{
	int standard = N_TTY;

	ioctl(fd, TIOCSETD, &standard);
	if (found->saved)
		tcsetattr(fd, TCSANOW, &found->termios);
	ioctl(fd, TIOCNXCL);
	close(fd);
}

enum port_byte port_unmark(unsigned int *mark, u8 byte)
{
	bool is_bad = *mark == 2;

	/* FF FF is the byte FF, and FF 00 X is a bad byte X. */
	if (!is_bad && byte == (*mark ? 0x00 : 0xff)) {
		(*mark)++;
		return PORT_PART_OF_MARK;
	}
	*mark = 0;
	return is_bad ? PORT_LINE_ERROR : PORT_DATA;
}

void port_feed(unsigned int *mark, struct pubscan_stream *stream, const u8 *bytes, size_t len,
	       u64 now)
{
	for (size_t i = 0; i < len; i++) {
		enum port_byte kind = port_unmark(mark, bytes[i]);

		if (kind == PORT_LINE_ERROR)
			pubscan_stream_error(stream, now);
		else if (kind == PORT_DATA)
			pubscan_stream_bytes(stream, bytes + i, 1, now);
	}
}
