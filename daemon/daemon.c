// SPDX-License-Identifier: MIT
#include "daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "daemon/bus/connection.h"
#include "daemon/bus/manager_object.h"
#include "daemon/bus/scanner_object.h"
#include "daemon/common/fdstore.h"
#include "daemon/common/time_zone.h"
#include "daemon/scanner/discovery.h"
#include "host/common/clock_floor.h"
#include "publish.h"

struct daemon {
	struct config config;
	sd_event *loop;
	sd_bus *bus;
	struct time_zone zone;
	sd_event_source *loads;
	/* Where state outlives a restart, or -1. */
	int runtime_dir;
	struct pubscan_event *event;
	struct backlog *backlog;
	struct retype *retype;

	struct rhythms rhythms;
	struct scanner_set scanners;
	struct discovery discovery;
	struct claims claims;
	struct outbox outbox;
	struct scanner_objects objects;
	struct manager_object manager;
	struct publisher publisher;
	struct forgetting forgetting;
};

static void on_scanned(void *data, struct scanner *scanner, const struct pubscan_record *record,
		       const u8 *raw)
{
	publish_scan(&((struct daemon *)data)->publisher, scanner, record, raw);
}

static void on_scanner_changed(void *data, struct scanner *scanner)
{
	scanner_object_changed(&((struct daemon *)data)->objects, scanner);
}

static void on_scanner_removed(void *data, struct scanner *scanner, bool gone)
{
	scanner_object_removed(&((struct daemon *)data)->objects, scanner, gone);
}

static void on_port_hung_up(void *data, struct scanner *scanner)
{
	discovery_port_gone(&((struct daemon *)data)->discovery, scanner);
}

static bool can_retype(void *data)
{
	struct daemon *daemon = data;

	return retype_prepare(&daemon->retype, daemon->loop,
			      daemon->config.settings->desktop_layout);
}

static int reload_all(void *data, struct problems *problems, u64 *ticket)
{
	struct daemon *daemon = data;
	int r = config_read_settings(&daemon->config, problems);

	*ticket = loader_ask(daemon->config.loader, daemon->config.settings);
	retype_reload(daemon->retype, daemon->config.settings->desktop_layout);
	discovery_rescan(&daemon->discovery);
	return r;
}

static int on_loaded(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct daemon *daemon = data;
	struct load load;

	(void)source, (void)fd, (void)events;
	if (loader_take(daemon->config.loader, &daemon->config.lists, &load)) {
		config_use_lists(&daemon->config, &load);
		if (load.afresh)
			forgetting_review(&daemon->forgetting);
		manager_object_loaded(&daemon->manager, &load);
	}
	return 0;
}

static int start_loader(struct daemon *daemon)
{
	struct config *config = &daemon->config;

	config->rhythms = rhythms_source(&daemon->rhythms);
	TRY(loader_new(&config->loader,
		       &(struct loader_options){ config->overrides, LIST_DELIVERIES, log_problem,
						 rhythms_follow_lists, &daemon->rhythms,
						 .minds_empty = true }));
	return sd_event_add_io(daemon->loop, &daemon->loads, loader_fd(config->loader), EPOLLIN,
			       on_loaded, daemon);
}

/* The scanners are open, and what they send waits. False if a list that a flag names has failed. */
static bool wait_for_lists(struct config *config, u64 ticket)
{
	struct load load;

	loader_wait(config->loader, ticket, &config->lists, &load);
	config_use_lists(config, &load);
	return (!config->overrides.titles || config->lists.titles) &&
	       (!config->overrides.deliveries || config->lists.deliveries);
}

static void note_the_time(void)
{
	int r = clock_floor_save();

	if (r < 0)
		log_warning("cannot note the time, to check the next boot's clock by: %s",
			    strerror(-r));
}

static bool is_under_systemd(void)
{
	return getenv("NOTIFY_SOCKET");
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *info, void *data)
{
	struct daemon *daemon = data;
	bool stays_down;

	(void)source;
	if (info->ssi_signo == SIGHUP) {
		reload_all(daemon, &(struct problems){ 0 }, &(u64){ 0 });
		return 0;
	}
	/* The last scans go out now, since leaving the loop closes the bus. */
	sd_notify(false, "STOPPING=1");
	stays_down = is_under_systemd() && connection_service_is_stopping(daemon->bus);
	discovery_stop(&daemon->discovery, is_under_systemd() && !stays_down);
	outbox_flush(&daemon->outbox);
	if (stays_down)
		forgetting_finish(&daemon->forgetting);
	note_the_time();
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

static int join_bus(struct daemon *daemon, bool session)
{
	TRY(connection_open(&daemon->bus, daemon->loop, session));
	daemon->objects = (struct scanner_objects){ .bus = daemon->bus, .claims = &daemon->claims };
	TRY(manager_object_register(&daemon->manager, daemon->bus));
	TRY(scanner_objects_register(&daemon->objects));
	return connection_take_name(daemon->bus);
}

/* Needs the loop, the bus and the backlog. Calls are handled only once the loop runs. */
static void connect_parts(struct daemon *daemon)
{
	daemon->scanners.loop = daemon->loop;
	daemon->scanners.listener = (struct scanner_listener){
		.scanned = on_scanned,
		.changed = on_scanner_changed,
		.removed = on_scanner_removed,
		.port_hung_up = on_port_hung_up,
		.can_retype = can_retype,
		.data = daemon,
	};
	daemon->claims = (struct claims){
		.bus = daemon->bus,
		.scanners = &daemon->scanners,
		.file = { .dir = daemon->runtime_dir, .memory = -1 },
	};
	daemon->manager = (struct manager_object){
		.config = &daemon->config,
		.backlog = daemon->backlog,
		.rhythms = &daemon->rhythms,
		.claims = &daemon->claims,
		.event = daemon->event,
		.reload = reload_all,
		.data = daemon,
	};
	daemon->publisher = (struct publisher){
		.config = &daemon->config,
		.backlog = daemon->backlog,
		.scanners = &daemon->scanners,
		.claims = &daemon->claims,
		.outbox = &daemon->outbox,
		.rhythms = &daemon->rhythms,
		.retype = &daemon->retype,
		.forgetting = &daemon->forgetting,
		.event = daemon->event,
	};
}

static int log_failure(const char *what, int error)
{
	log_error("cannot %s: %s", what,
		  error == -EEXIST ? "another pubscand is running" : strerror(-error));
	return EXIT_FAILURE;
}

static int start_and_run(struct daemon *daemon, bool session)
{
	const char *runtime_dir = getenv("RUNTIME_DIRECTORY");
	struct config *config = &daemon->config;
	int r = start_loop(daemon);
	u64 ticket;

	if (r < 0 || pubscan_event_new(&daemon->event) < 0)
		return log_failure("start", r < 0 ? r : -ENOMEM);
	r = time_zone_follow(&daemon->zone, daemon->loop);
	if (r < 0)
		log_warning("a change of time zone will need a reload: %s", strerror(-r));
	config_read_settings(config, &(struct problems){ 0 });
	if (!config->settings)
		return EXIT_USAGE;
	r = start_loader(daemon);
	if (r < 0)
		return log_failure("start loading the lists", r);
	ticket = loader_ask(config->loader, config->settings);
	r = join_bus(daemon, session);
	if (r < 0)
		return log_failure(session ? "join the session bus" : "join the system bus", r);
	if (runtime_dir)
		daemon->runtime_dir = open(runtime_dir, O_PATH | O_DIRECTORY | O_CLOEXEC);
	r = backlog_open(&daemon->backlog, daemon->runtime_dir);
	if (r >= 0)
		r = outbox_open(&daemon->outbox, daemon->bus, backlog_last_seq(daemon->backlog));
	if (r >= 0)
		r = forgetting_open(&daemon->forgetting, daemon->loop, config, daemon->backlog);
	if (r < 0)
		return log_failure("open the backlog", r);
	note_the_time();
	connect_parts(daemon);
	claims_restore(&daemon->claims);
	publish_hold(&daemon->publisher);
	/* The newest scan may be unacknowledged, and keeps its seq only if it comes first. */
	r = discovery_start(&daemon->discovery, backlog_last_scanner(daemon->backlog));
	if (r < 0)
		return log_failure("look for scanners", r);
	claims_end_overdue(&daemon->claims);
	fdstore_drop_untaken();
	if (!wait_for_lists(config, ticket))
		return EXIT_USAGE;
	publish_held(&daemon->publisher);
	forgetting_review(&daemon->forgetting);

	sd_notify(false, "READY=1");
	r = sd_event_loop(daemon->loop);
	return r < 0 ? log_failure("go on", r) : r;
}

static void tear_down(struct daemon *daemon)
{
	discovery_stop(&daemon->discovery, is_under_systemd());
	sd_event_source_disable_unref(daemon->loads);
	loader_free(daemon->config.loader);
	manager_object_loaded(&daemon->manager, NULL);
	rhythms_close(&daemon->rhythms);
	retype_free(daemon->retype);
	claims_clear(&daemon->claims);
	known_free_all(&daemon->scanners.known);
	outbox_close(&daemon->outbox);
	forgetting_close(&daemon->forgetting);
	backlog_close(daemon->backlog);
	closep(&daemon->runtime_dir);
	sd_bus_flush_close_unref(daemon->bus);
	time_zone_stop(&daemon->zone);
	sd_event_unref(daemon->loop);
	pubscan_event_free(daemon->event);
	config_clear(&daemon->config);
}

int daemon_run(const struct config *config, bool session)
{
	struct daemon daemon = {
		.config = *config,
		.runtime_dir = -1,
		.discovery = { .scanners = &daemon.scanners, .config = &daemon.config },
	};
	int status = start_and_run(&daemon, session);

	tear_down(&daemon);
	return status;
}
