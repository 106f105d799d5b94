// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <malloc.h>
#include <signal.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "backlog.h"
#include "claim.h"
#include "classify.h"
#include "discovery.h"
#include "manager_object.h"
#include "retype.h"
#include "scanner_object.h"

#define EXIT_USAGE 2

static const char usage[] =
	"Usage: pubscand [--session] [--config FILE] [--titles FILE] [--serial TTY]...\n"
	"\n"
	"Reads barcode scanners and publishes each scan on D-Bus as " BUS_NAME ".\n"
	"udev starts it when a scanner is plugged in.\n"
	"\n"
	"  --session      use the session bus, for trying it out\n"
	"  --config FILE  the settings (default " SETTINGS_PATH ")\n"
	"  --titles FILE  the title list (default " TITLES_PATH ")\n"
	"  --serial TTY   also read this serial port; may be repeated\n"
	"  --classify     for udev's rule: say whether a device is a scanner\n"
	"  --reclassify   as root: have udev grant the scanners that are newly named\n"
	"  --help, --version\n"
	"\n"
	"Example:\n"
	"  pubscand --session --serial /dev/ttyACM0 --titles titles.csv &\n"
	"  pubscan monitor --session\n";

struct flags {
	bool session, classify, reclassify;
};

/* Returns an exit status, or -1 to go on. */
static int parse_arguments(int argc, char **argv, struct daemon *daemon, struct flags *flags)
{
	static const struct option options[] = {
		{ "session", no_argument, NULL, 'u' },
		{ "config", required_argument, NULL, 'c' },
		{ "titles", required_argument, NULL, 't' },
		{ "serial", required_argument, NULL, 's' },
		{ "classify", no_argument, NULL, 'k' },
		{ "reclassify", no_argument, NULL, 'r' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ NULL, 0, NULL, 0 },
	};

	for (int option; (option = getopt_long(argc, argv, "h", options, NULL)) != -1;) {
		switch (option) {
		case 'u':
			flags->session = true;
			break;
		case 'c':
			daemon->config_path = optarg;
			break;
		case 't':
			daemon->overrides.titles = optarg;
			break;
		case 's':
			daemon->serial_ports[daemon->n_serial_ports++] = optarg;
			break;
		case 'k':
			flags->classify = true;
			break;
		case 'r':
			flags->reclassify = true;
			break;
		case 'h':
		case 'V':
			fputs(option == 'h' ? usage : "pubscand " VERSION "\n", stdout);
			return EXIT_SUCCESS;
		default:
			log_error("see pubscand --help");
			return EXIT_USAGE;
		}
	}
	if (optind == argc)
		return -1;
	log_error("unexpected argument '%s'; see pubscand --help", argv[optind]);
	return EXIT_USAGE;
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *info, void *data)
{
	struct daemon *daemon = data;

	(void)source;
	if (info->ssi_signo == SIGHUP) {
		daemon_reload(daemon, &(struct problems){ 0 });
		return 0;
	}
	/* The last scans go out now, since leaving the loop closes the bus. */
	sd_notify(false, "STOPPING=1");
	discovery_stop(daemon);
	return sd_event_exit(daemon->loop, EXIT_SUCCESS);
}

static int start_loop(struct daemon *daemon)
{
	static const int signals[] = { SIGTERM, SIGINT, SIGHUP };
	sigset_t blocked;

	TRY(sd_event_new(&daemon->loop));
	sigemptyset(&blocked);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		sigaddset(&blocked, signals[i]);
		sigprocmask(SIG_BLOCK, &blocked, NULL);
		TRY(sd_event_add_signal(daemon->loop, NULL, signals[i], on_signal, daemon));
	}
	return sd_event_set_watchdog(daemon->loop, true);
}

static int take_name(sd_bus *bus)
{
	int r = sd_bus_request_name(bus, BUS_NAME, 0);

	if (r != -EEXIST)
		return r;
	/* A bus that stopped reading from the last daemon finds it dead only by writing to it. */
	sd_bus_call_method(bus, BUS_NAME, BUS_ROOT, "org.freedesktop.DBus.Peer", "Ping", NULL, NULL,
			   NULL);
	return sd_bus_request_name(bus, BUS_NAME, 0);
}

static int join_bus(struct daemon *daemon, bool session)
{
	TRY(session ? sd_bus_open_user(&daemon->bus) : sd_bus_open_system(&daemon->bus));
	TRY(sd_bus_attach_event(daemon->bus, daemon->loop, SD_EVENT_PRIORITY_NORMAL));
	TRY(sd_bus_set_exit_on_disconnect(daemon->bus, true));
	TRY(manager_object_register(daemon));
	TRY(scanner_object_register(daemon));
	/* Before any signal, as the policy on who may receive them goes by this name. */
	return take_name(daemon->bus);
}

static int fail(const char *what, int error)
{
	log_error("cannot %s: %s", what,
		  error == -EEXIST ? "another pubscand is running" : strerror(-error));
	return EXIT_FAILURE;
}

static int run(struct daemon *daemon, bool session)
{
	const char *runtime_dir = getenv("RUNTIME_DIRECTORY");
	int r = start_loop(daemon);

	if (r < 0 || pubscan_event_new(&daemon->event) < 0)
		return fail("start", r < 0 ? r : -ENOMEM);
	/* Scans are worth publishing without their titles, unless a list was asked for just now. */
	r = daemon_load(daemon, &(struct problems){ 0 });
	if (!daemon->settings || (r < 0 && daemon->overrides.titles && !daemon->lists.titles))
		return EXIT_USAGE;
	r = join_bus(daemon, session);
	if (r < 0)
		return fail(session ? "join the session bus" : "join the system bus", r);
	if (runtime_dir)
		daemon->runtime_dir = open(runtime_dir, O_PATH | O_DIRECTORY | O_CLOEXEC);
	r = backlog_open(&daemon->backlog, daemon->runtime_dir);
	if (r < 0)
		return fail("open the backlog", r);
	claim_restore_all(daemon);
	r = discovery_start(daemon);
	if (r < 0)
		return fail("look for scanners", r);

	/* Compiling key tables and listing devices leave far more heap than running needs. */
	malloc_trim(0);
	sd_notify(false, "READY=1");
	r = sd_event_loop(daemon->loop);
	return r < 0 ? fail("go on", r) : r;
}

static void tear_down(struct daemon *daemon)
{
	retype_stop(daemon);
	ledger_free_all(daemon);
	backlog_close(daemon->backlog);
	closep(&daemon->runtime_dir);
	sd_bus_flush_close_unref(daemon->bus);
	sd_event_unref(daemon->loop);
	pubscan_event_free(daemon->event);
	pubscan_options_free(daemon->options);
	lists_clear(&daemon->lists);
	settings_free(daemon->settings);
}

int main(int argc, char **argv)
{
	CLEANUP(freep) const char **serial_ports = calloc(argc, sizeof(*serial_ports));
	struct daemon daemon = { .serial_ports = serial_ports, .runtime_dir = -1 };
	struct flags flags = { 0 };
	int status = serial_ports ? parse_arguments(argc, argv, &daemon, &flags) : EXIT_FAILURE;

	if (status >= 0)
		return status;
	if (flags.classify)
		return classify(daemon.config_path);
	if (flags.reclassify)
		return reclassify(daemon.config_path);
	status = run(&daemon, flags.session);
	discovery_stop(&daemon);
	tear_down(&daemon);
	return status;
}
