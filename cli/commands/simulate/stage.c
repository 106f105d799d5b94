// SPDX-License-Identifier: MIT
#include "stage.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "client/calls.h"
#include "client/terminal/message.h"
#include "host/event/field.h"
#include "children.h"

#define PATH_SIZE 128
#define START_MS 60000
#define STEP_MS 5

/* With no service folders, so that nothing of the user's own session is started on it. */
#define BUS_CONFIG                                                                     \
	"<busconfig><listen>%s</listen><policy context=\"default\"><allow own=\"*\"/>" \
	"<allow send_destination=\"*\"/><allow receive_sender=\"*\"/></policy></busconfig>\n"

static const char *const files[] = { "bus", "bus.conf", "scanner" };

static char *make_path(const struct stage *stage, const char *name, char path[PATH_SIZE])
{
	snprintf(path, PATH_SIZE, "%s/%s", stage->folder, name);
	return path;
}

static bool make_scanner(struct stage *stage)
{
	char path[PATH_SIZE];
	struct termios raw = { 0 };

	cfmakeraw(&raw);
	cfsetspeed(&raw, B9600);
	if (mkfifo(make_path(stage, "scanner", path), 0600) < 0 ||
	    openpty(&stage->pty, &stage->port, NULL, &raw, NULL) < 0)
		return false;
	/* Open for writing too, so that it does not end between two writers. */
	stage->fifo = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
	return stage->fifo >= 0 && fcntl(stage->pty, F_SETFD, FD_CLOEXEC) == 0 &&
	       fcntl(stage->port, F_SETFD, FD_CLOEXEC) == 0 &&
	       fcntl(stage->pty, F_SETFL, O_NONBLOCK) == 0 &&
	       setenv("PUBSCAN_SCANNER", path, true) == 0;
}

static bool start_bus(struct stage *stage)
{
	char path[PATH_SIZE], address[PATH_SIZE + 16], flag[PATH_SIZE + 16];
	CLEANUP(fclosep) FILE *config = fopen(make_path(stage, "bus.conf", path), "we");

	snprintf(flag, sizeof(flag), "--config-file=%s", path);
	snprintf(address, sizeof(address), "unix:path=%s", make_path(stage, "bus", path));
	if (!config || fprintf(config, BUS_CONFIG, address) < 0 || fflush(config) ||
	    setenv("DBUS_SESSION_BUS_ADDRESS", address, true) < 0 ||
	    setenv("DBUS_SYSTEM_BUS_ADDRESS", address, true) < 0)
		return false;
	stage->bus = children_start(
		(char *[]){ "dbus-daemon", "--nofork", "--nosyslog", flag, NULL }, true);
	return stage->bus > 0;
}

/* The one that was built or installed with this program, or else any. */
static char *find_daemon(char path[PATH_MAX])
{
	ssize_t len = readlink("/proc/self/exe", path, PATH_MAX - sizeof("/pubscand"));
	char *slash = len > 0 ? memrchr(path, '/', len) : NULL;

	if (slash)
		stpcpy(slash, "/pubscand");
	return slash && access(path, X_OK) == 0 ? path : "pubscand";
}

static bool start_daemon(struct stage *stage, const struct decode_context *flags)
{
	static const struct {
		enum decode_flag flag;
		char *name;
	} passed[] = { { FLAG_ON, "--on" },
		       { FLAG_DELIVERIES, "--deliveries" },
		       { FLAG_CONFIG, "--config" } };
	char program[PATH_MAX], *argv[6 + 2 * (ARRAY_SIZE(passed) + LIST_PATHS_MAX)] = {
		find_daemon(program), "--session", "--simulated", "--serial", ttyname(stage->port)
	};
	struct list_paths titles = { .count = 0 };
	char **next = argv + 5;

	for (size_t i = 0; i < ARRAY_SIZE(passed); i++) {
		if (!context_flag(flags, passed[i].flag))
			continue;
		*next++ = passed[i].name;
		*next++ = (char *)context_flag(flags, passed[i].flag);
	}
	if (*flags->titles)
		list_paths_split(&titles, flags->titles);
	for (size_t i = 0; i < titles.count; i++) {
		*next++ = "--titles";
		*next++ = (char *)titles.each[i];
	}
	/* The daemon leaves a port alone while another program has it open. */
	close(stage->port);
	stage->port = -1;
	stage->daemon = children_start(argv, true);
	return stage->daemon > 0;
}

static bool bus_answers(void)
{
	CLEANUP(sd_bus_flush_close_unrefp) sd_bus *bus = NULL;

	return sd_bus_open_user(&bus) >= 0;
}

static void note_reading(void *data, const struct pubscan_event *scanner)
{
	*(bool *)data |= field_equals(scanner, "State", "reading");
}

static bool scanner_is_read(void)
{
	CLEANUP(sd_bus_flush_close_unrefp) sd_bus *bus = NULL;
	bool reading = false;

	return sd_bus_open_user(&bus) >= 0 &&
	       client_scanners(bus, note_reading, &reading, NULL) >= 0 && reading;
}

static bool wait_until(bool (*is_ready)(void), pid_t *pid, const char *name)
{
	for (u64 end = clock_ns(CLOCK_MONOTONIC) + START_MS * PUBSCAN_NS_PER_MS; !is_ready();
	     poll(NULL, 0, STEP_MS)) {
		bool ended = waitpid(*pid, NULL, WNOHANG) != 0;

		if (ended || clock_ns(CLOCK_MONOTONIC) > end) {
			*pid = ended ? 0 : *pid;
			message_error("%s did not start", name);
			return false;
		}
	}
	return true;
}

bool stage_open(struct stage *stage, const struct decode_context *flags)
{
	/* Not $TMPDIR: a socket's path has little room. */
	*stage = (struct stage){ "/tmp/pubscan-XXXXXX", -1, -1, -1, 0, 0 };
	if (!mkdtemp(stage->folder) || !make_scanner(stage) || !start_bus(stage)) {
		message_error("cannot set up the simulation: %s", strerror(errno));
		return false;
	}
	return wait_until(bus_answers, &stage->bus, "dbus-daemon") && start_daemon(stage, flags) &&
	       wait_until(scanner_is_read, &stage->daemon, "pubscand");
}

void stage_close(struct stage *stage)
{
	char path[PATH_SIZE];

	/* Before its bus, or it would log that as a fault. */
	if (stage->daemon > 0 && kill(stage->daemon, SIGTERM) == 0 &&
	    kill(stage->daemon, SIGCONT) == 0)
		waitpid(stage->daemon, NULL, 0);
	children_end_all();
	closep(&stage->fifo);
	closep(&stage->pty);
	closep(&stage->port);
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		unlink(make_path(stage, files[i], path));
	rmdir(stage->folder);
}
