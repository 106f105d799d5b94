// SPDX-License-Identifier: MIT
#include "port.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/vfs.h>
#include <termios.h>

#include "host/common/textfile.h"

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

/* Whether a live process has a UUCP lock file on the port, as minicom and Java programs leave. */
static bool has_lock_file(const char *path)
{
	CLEANUP(freep) char *real = realpath(path, NULL), *text = NULL;
	char lock[PATH_MAX];
	long pid;

	snprintf(lock, sizeof(lock), "/run/lock/LCK..%s", basename(real ?: path));
	if (textfile_read(lock, 256, &text) < 0)
		return false;
	pid = strtol(text, NULL, 10);
	return pid > 0 && (kill((pid_t)pid, 0) == 0 || errno == EPERM);
}

static int open_tty(const char *path)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC), exclusive = 0, r;

	if (fd < 0)
		return -errno;
	/* TIOCEXCL does not keep root out, so ask. */
	if (ioctl(fd, TIOCGEXCL, &exclusive) < 0)
		r = -errno;
	else
		r = exclusive || flock(fd, LOCK_EX | LOCK_NB) < 0 ? -EBUSY : fd;
	if (r < 0)
		close(fd);
	return r;
}

static bool is_pty(int fd)
{
	struct statfs fs;

	return fstatfs(fd, &fs) == 0 && fs.f_type == DEVPTS_SUPER_MAGIC;
}

/*
 * Most tills take no lock, and only root could find them in /proc. But the kernel forgets a tty's
 * window size at the last close, and a scanner has no use for one: if a size outlives our close,
 * someone else has the port open.
 */
static int reopen_if_unshared(int fd, const char *path)
{
	struct winsize old = { 0 }, marked, now = { 0 };

	ioctl(fd, TIOCGWINSZ, &old);
	marked = old;
	marked.ws_xpixel = old.ws_xpixel % 0x7fff + 1;
	ioctl(fd, TIOCSWINSZ, &marked);
	close(fd);

	fd = open_tty(path);
	if (fd < 0 || ioctl(fd, TIOCGWINSZ, &now) < 0 || now.ws_xpixel != marked.ws_xpixel)
		return fd;
	ioctl(fd, TIOCSWINSZ, &old);
	close(fd);
	return -EBUSY;
}

int port_open(const char *path)
{
	int fd = has_lock_file(path) ? -EBUSY : open_tty(path);

	/* A pty's master keeps its state alive, so TIOCEXCL would outlast a crash. */
	if (fd < 0 || is_pty(fd))
		return fd;
	fd = reopen_if_unshared(fd, path);
	if (fd >= 0)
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
	termios.c_iflag = INPCK | PARMRK;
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

void port_close(int fd)
{
	int standard = N_TTY;

	ioctl(fd, TIOCSETD, &standard);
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
